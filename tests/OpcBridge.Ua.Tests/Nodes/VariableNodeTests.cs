using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Generated;
using OpcBridge.Ua.Nodes;

namespace OpcBridge.Ua.Tests.Nodes;

public sealed class VariableNodeTests
{
    private readonly TestPlant _plant = new();
    private readonly Transcript _watcher = new();

    private VariableNode Level => _plant.Level;

    [Fact]
    public void Watcher_gets_the_current_value_then_each_update_until_it_stops_watching()
    {
        Level.Set(1.0);
        _plant.Space.Watch(Level, _watcher);
        Level.Update(new DataValue(2.0));
        _plant.Space.Unwatch(Level.Id, _watcher);
        Level.Update(new DataValue(3.0));

        Assert.Equal(["1", "2"], _watcher.Lines);
    }

    [Fact]
    public void Watcher_that_leaves_even_twice_takes_no_other_with_it()
    {
        Transcript[] watchers = [new(), new(), new(), new()];
        Level.Set(1.0);
        Array.ForEach(watchers, watcher => _plant.Space.Watch(Level, watcher));

        Array.ForEach([0, 0, 3], leaving => _plant.Space.Unwatch(Level.Id, watchers[leaving]));
        Level.Set(2.0);

        Assert.Equal(["1", "2", "2", "1"], watchers.Select(watcher => watcher.Lines[^1]));
    }

    [Fact]
    public async Task Watching_in_the_midst_of_updates_leaves_no_gap()
    {
        Level.Set(0.0);
        var updates = Task.Run(() => Enumerable.Range(1, 20_000).ToList().ForEach(number => Level.Update(new DataValue((double)number))));
        SpinWait.SpinUntil(() => Level.Value.Value.AsDouble() > 0);

        _plant.Space.Watch(Level, _watcher);
        await updates;

        Assert.Equal(Enumerable.Range(20_001 - _watcher.Lines.Count, _watcher.Lines.Count).Select(number => $"{number}"), _watcher.Lines);
    }

    [Fact]
    public void Watcher_of_a_removed_variable_follows_the_one_that_takes_its_id()
    {
        Level.Set(1.0);
        _plant.Space.Watch(Level, _watcher);

        Level.Remove();
        Level.Set(9.0);
        _plant.AddLevel().Set(2.0);

        Assert.Equal(["1", "removed", "restored", "BadWaitingForInitialData", "2"], _watcher.Lines);
    }

    [Fact]
    public void Watcher_that_gave_up_on_a_removed_variable_hears_nothing_of_its_successor()
    {
        Level.Remove();
        _plant.Space.Watch(Level, _watcher);
        _plant.Space.Unwatch(Level.Id, _watcher);

        _plant.AddLevel();

        Assert.Equal(["removed"], _watcher.Lines);
    }

    [Theory]
    [InlineData(5, "1 restored 2")]
    [InlineData(8, "1 restored semantics 2")]
    public void Watcher_of_a_rebuilt_variable_never_hears_that_it_was_gone(double newHigh, string heard)
    {
        Level.SetAnalog(new AnalogProperties(0, 5, TestPlant.Metre));
        Level.Set(1.0);
        _plant.Space.Watch(Level, _watcher);

        _plant.Space.Rebuild(() =>
        {
            Level.Remove();
            VariableNode successor = _plant.AddLevel();
            successor.SetAnalog(new AnalogProperties(0, newHigh, TestPlant.Metre));
            successor.Set(2.0);
        });

        Assert.Equal(heard.Split(' '), _watcher.Lines);
    }

    [Fact]
    public void Watcher_of_a_variable_that_a_rebuild_drops_is_told_once_at_its_end()
    {
        _plant.Space.Watch(Level, _watcher);

        _plant.Space.Rebuild(() =>
        {
            Level.Remove();
            _watcher.Lines.Add("end");
        });
        _plant.Space.Rebuild(_plant.Module.Remove);

        Assert.Equal(["BadWaitingForInitialData", "end", "removed"], _watcher.Lines);
    }

    [Fact]
    public async Task Reader_never_misses_a_variable_that_is_being_rebuilt()
    {
        var rebuilds = Task.Run(() => Enumerable.Range(0, 2000).ToList().ForEach(_ => _plant.Space.Rebuild(() =>
        {
            _plant.Module.Find("Level").Remove();
            _plant.AddLevel();
        })));

        while (!rebuilds.IsCompleted)
        {
            Assert.NotNull(_plant.Space.Find(Level.Id));
            Assert.NotNull(_plant.Space.Find(TestPlant.Id("Line1.Tanks.Level.Signal")));
            Assert.NotNull(_plant.Space.Find(TestPlant.Id("Line1.Tanks.Level.EURange")));
        }

        await rebuilds;
    }

    [Fact]
    public async Task Reader_never_sees_half_of_an_update()
    {
        static DataValue Numbered(long number) => new((double)number, StatusCodes.Good, new(number), new(number));
        Level.Update(Numbered(0));
        var updates = Task.Run(() => Enumerable.Range(1, 1_000_000).ToList().ForEach(number => Level.Update(Numbered(number))));

        while (!updates.IsCompleted)
        {
            var value = Level.Value;
            Assert.True(value == Numbered(value.ServerTimestamp.Ticks));
        }

        await updates;
    }

    [Fact]
    public void Variable_that_becomes_computed_tells_its_watchers_to_sample_it()
    {
        _plant.Space.Watch(Level, _watcher);

        Level.Compute(() => 7.0);

        Assert.Equal(["BadWaitingForInitialData", "restored"], _watcher.Lines);
        Assert.Equal(7.0, Level.Value.Value.AsDouble());
    }

    [Fact]
    public void New_range_or_unit_is_a_change_of_semantics_and_the_same_again_is_not()
    {
        Level.SetAnalog(new AnalogProperties(0, 5, TestPlant.Metre));
        Level.Set(1.0);
        _plant.Space.Watch(Level, _watcher);

        Level.SetAnalog(new AnalogProperties(0, 5, TestPlant.Metre) { Precision = 2 });
        Level.SetAnalog(new AnalogProperties(0, 500, new EngineeringUnit("cm")));

        Assert.Equal(["1", "semantics", "1"], _watcher.Lines);
        Assert.Equal((0, 500), Level.EuRange);
    }

    [Theory]
    [InlineData("4K", 13387)]
    [InlineData("CEL", 4408652)]
    [InlineData(null, -1)]
    public void Unit_id_is_the_letters_of_the_common_code(string? code, int unitId)
    {
        Level.SetAnalog(new AnalogProperties(0, 1, new EngineeringUnit("x", code)));

        Assert.True(Level.Variable("EngineeringUnits").Value.Value.AsExtensionObject().TryDecode(out EUInformation unit));
        Assert.Equal(unitId, unit.UnitId);
    }

    [Fact]
    public void Bad_reading_carries_no_value()
    {
        Level.Update(new DataValue(21.5, StatusCodes.BadSensorFailure));

        Assert.Equal(DataValue.FromStatus(StatusCodes.BadSensorFailure), Level.Value);
    }

    [Fact]
    public void Setting_the_same_value_again_disturbs_nobody_and_another_type_is_a_mistake()
    {
        _plant.Space.Watch(Level, _watcher);

        Level.Set(1.0);
        Level.Set(1.0);
        Level.SetBad(StatusCodes.BadNoCommunication);

        Assert.Equal(["BadWaitingForInitialData", "1", "BadNoCommunication"], _watcher.Lines);
        Assert.Throws<ArgumentException>(() => Level.Set(1));
    }
}
