using Microsoft.Extensions.Time.Testing;
using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Generated;
using OpcBridge.Ua.Nodes;

namespace OpcBridge.Ua.Tests.Nodes;

/// <summary>Analog properties get their nodes when they are first asked for, which nobody should be able to tell.</summary>
public sealed class DeferredPropertyTests
{
    private static readonly NodeId Precision = TestPlant.Id("Line1.Tanks.Level.ValuePrecision");

    private readonly FakeTimeProvider _time = new();
    private readonly TestPlant _plant;

    public DeferredPropertyTests() => _plant = new(_time);

    private VariableNode Level => _plant.Level;

    [Theory]
    [InlineData("id")]
    [InlineData("path")]
    [InlineData("browse")]
    public void Every_way_to_a_property_finds_the_same_node_with_the_value_and_time_that_it_was_given(string way)
    {
        _time.Advance(TimeSpan.FromMinutes(1));
        var given = _time.GetUtcNow().UtcDateTime;
        Level.SetAnalog(Metres(precision: 2));
        _time.Advance(TimeSpan.FromMinutes(1));

        var property = (VariableNode)(way switch
        {
            "id" => _plant.Space.Find(Precision),
            "path" => _plant.Bus.Find("Tanks.Level.ValuePrecision"),
            _ => Level.Children.Single(child => child.Id == Precision),
        });

        Assert.Equal(new DataValue(2.0, StatusCodes.Good, given, given), property.Value);
        Assert.Same(property, _plant.Space.Find(Precision));
    }

    [Fact]
    public void Property_waits_for_its_first_value_and_keeps_one_that_a_later_description_leaves_out()
    {
        Level.SetAnalog(Metres(precision: 3));
        Level.SetAnalog(new(0, 9, TestPlant.Metre));

        Assert.Equal(StatusCodes.BadWaitingForInitialData, Level.Variable("Signal.EngineeringUnits").Value.Status);
        Assert.Equal(3.0, Level.Variable("ValuePrecision").Value.Value.AsDouble());
    }

    [Theory]
    [InlineData("Line1.Tanks.EURange")]
    [InlineData("Line1.Tanks.Level.Enabled.EURange")]
    [InlineData("Line1.Tanks.Level.EURange.EURange")]
    [InlineData(".EURange")]
    public void Property_that_is_not_declared_does_not_appear(string id) => Assert.Null(_plant.Space.Find(TestPlant.Id(id)));

    [Fact]
    public void Removed_variable_gets_no_properties()
    {
        Level.Remove();

        Assert.Null(Level.Find("ValuePrecision"));
        Assert.Null(_plant.Space.Find(Precision));
    }

    [Fact]
    public void Name_of_a_property_is_taken_before_it_has_a_node() => Assert.Throws<ArgumentException>(() => Level.AddMember("EURange"));

    [Theory]
    [InlineData(false, "1 removed restored BadWaitingForInitialData 4")]
    [InlineData(true, "1 restored 4")]
    public void Watcher_of_a_property_follows_it_to_the_variables_successor(bool isRebuild, string heard)
    {
        var watcher = new Transcript();
        Level.SetAnalog(Metres(precision: 1));
        _plant.Space.Watch(Level.Variable("ValuePrecision"), watcher);

        Action<Action> carryOut = isRebuild ? _plant.Space.Rebuild : change => change();
        carryOut(() => Replace(precision: 4));

        Assert.Equal(heard.Split(' '), watcher.Lines);
    }

    [Fact]
    public void Watcher_that_comes_just_after_a_replacement_finds_the_new_property()
    {
        var (watcher, former) = (new Transcript(), Level.Variable("ValuePrecision"));
        Replace(precision: 4);

        _plant.Space.Watch(former, watcher);

        Assert.Equal("4", watcher.Lines[^1]);
    }

    [Fact]
    public void Browser_that_found_a_variable_just_before_its_replacement_gets_the_successors_children()
    {
        var former = Level;
        Replace(precision: 4);

        Assert.Contains(_plant.Space.Whole(former).Children, child => child.Id == Precision);
    }

    [Fact]
    public async Task Description_that_comes_while_the_properties_are_built_is_not_lost()
    {
        VariableNode[] channels = [.. Enumerable.Range(0, 2000).Select(number => (VariableNode)_plant.Module.AddMember("<Input>", $"Ch{number}"))];
        using var together = new Barrier(2);
        Task InStep(Action<VariableNode> action) => Task.Factory.StartNew(
            () => Array.ForEach(channels, channel =>
            {
                together.SignalAndWait();
                action(channel);
            }),
            TaskCreationOptions.LongRunning);

        await Task.WhenAll(InStep(channel => channel.SetAnalog(Metres(precision: 2))), InStep(channel => channel.Find("EURange")));

        Assert.All(channels, channel => Assert.Equal(2.0, channel.Variable("ValuePrecision").Value.Value.AsDouble()));
    }

    private static AnalogProperties Metres(int precision) => new(0, 5, TestPlant.Metre) { Precision = precision };

    private void Replace(int precision)
    {
        Level.Remove();
        _plant.AddLevel().SetAnalog(Metres(precision));
    }
}
