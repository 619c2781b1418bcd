using OpcBridge.Field.Commands;
using OpcBridge.Field.Readings;
using OpcBridge.Field.Tests.Registers;
using OpcBridge.Field.Tests.Support;
using OpcBridge.Field.Tracing;

namespace OpcBridge.Field.Tests.Commands;

public class WriteAmidScanTests
{
    private readonly SimulatedBench _bench = new(Given.Module("Valves", "ISODA", 1, "O1"), Given.Module("Ovens", "RemoDAQ-8018A", 2, "06"));

    public WriteAmidScanTests() => _bench.Run(1.9);

    [Theory]
    [InlineData("#02", "$022")]
    [InlineData("$02M", "$026")]
    public void A_write_waits_only_for_the_exchange_in_progress(string inProgress, string resumedWith)
    {
        var results = SubmitDuring(inProgress, new WriteOutputCommand("Valves", 0, 12));

        Assert.Equal([CommandResult.Done], results);
        Assert.Equal([inProgress, "#010+12.000", "$01D0", "$01D1", resumedWith], _bench.Requests.Take(5));
        Assert.Equal([Quality.Good], _bench["Ovens"].Qualities);
        Assert.Equal([7], _bench["Ovens"].GoodValues.Distinct());
    }

    [Fact]
    public void A_write_waits_for_the_end_of_its_own_modules_identification()
    {
        SubmitDuring("$01M", new WriteOutputCommand("Valves", 0, 12));

        Assert.Equal(["$01M", "$01D0", "$01D1", "#010+12.000"], _bench.Requests.Take(4));
    }

    [Fact]
    public void A_write_breaks_off_a_plain_reading_of_its_own_module_and_the_old_value_never_shows_again()
    {
        var results = SubmitDuring("$01D0", new WriteOutputCommand("Valves", 0, 12));
        _bench.Run(0.5);

        Assert.Equal([CommandResult.Done], results);
        Assert.Equal(["$01D0", "#010+12.000", "$01D0", "$01D1"], _bench.Requests.Take(4));
        Assert.Equal([Quality.Good], _bench["Valves"].Qualities);
        Assert.Equal(12, _bench["Valves"].Channels[0].Value, 0.01);
    }

    [Fact]
    public void Writes_that_are_never_sent_cannot_keep_their_module_from_being_read()
    {
        SubmitDuring("$01D0", [.. Enumerable.Range(0, 10).Select(_ => new WriteOutputCommand("Valves", 0, 99))]);

        Assert.Equal(["$01D0", "$01D0", "$01D1"], _bench.Requests.Take(3));
    }

    [Fact]
    public void A_write_breaks_off_a_scan_of_many_registers()
    {
        var meter = new Meter(Meter.Holding(0) with { IsWritable = true }, Meter.Holding(1000), Meter.Holding(2000));
        meter.Has(0, 1).Has(1000, 2).Has(2000, 3).Run(1.9);
        var write = new WriteRegisterCommand(Meter.Name, 0, 7);
        meter.Loop.Tracer.Tap = new Trigger(Meter.Frame("03 00 00 00 01"), meter, [write]);

        Assert.Equal(CommandResult.Done, meter.Await(write.Completion));
        Assert.Equal([Meter.Frame("03 00 00 00 01"), Meter.Frame("06 00 00 00 07")], meter.Requests.Take(2));
        Assert.Equal([7, 2, 3], meter.Record.Values);
    }

    [Fact]
    public void Many_writes_do_not_hold_up_the_scan_that_lets_them_pass()
    {
        var results = SubmitDuring("#02", [.. Enumerable.Range(5, 10).Select(value => new WriteOutputCommand("Valves", 0, value))]);

        Assert.All(results, result => Assert.Equal(CommandResult.Done, result));
        Assert.Equal(4, _bench.Requests.TakeWhile(request => request != "$022").Count(request => request.StartsWith("#010", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_refresh_does_not_break_into_a_scan()
    {
        SubmitDuring("#02", new RefreshCommand("Valves"));

        Assert.Equal(["#02", "$022"], _bench.Requests.Take(2));
    }

    /// <summary>The bench's traffic starts afresh with that request.</summary>
    private CommandResult[] SubmitDuring(string request, params BusCommand[] commands)
    {
        _bench.Loop.Tracer.Tap = new Trigger(request, _bench, commands);
        return [.. commands.Select(command => _bench.Await(command.Completion))];
    }

    private sealed class Trigger(string request, Bench bench, BusCommand[] commands) : IFrameTap
    {
        public void OnFrame(in TappedFrame frame)
        {
            if (frame.ToString() == request)
            {
                bench.Loop.Tracer.Tap = bench;
                bench.Traffic.Clear();
                bench.OnFrame(frame);
                Array.ForEach(commands, command => bench.Loop.Submit(command));
            }
        }
    }
}
