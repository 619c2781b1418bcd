using OpcBridge.Ua.Nodes;

namespace OpcBridge.Ua.Tests.Subscriptions;

/// <summary>Which items report, and in what order, in a subscription too large for one message or one page of its table.</summary>
public sealed class TurnTakingTests : RigTests
{
    private const int Count = 150;

    private VariableNode[] _variables;

    [Fact]
    public void Client_that_takes_a_few_values_a_cycle_hears_of_every_item_though_all_keep_changing()
    {
        Client.Subscribe(maxNotifications: 7, priority: 1);
        MonitorMany();
        var heard = new List<uint>();

        for (int cycle = 1; heard.Count < 2 * Count; cycle++)
        {
            Array.ForEach(_variables, variable => variable.Set((double)cycle));
            Rig.Cycles();
            heard.AddRange(Client.Publish().Handles);
        }

        Assert.Equal([.. Handles(1, Count), .. Handles(1, Count)], heard.Take(2 * Count));
    }

    [Fact]
    public void Item_that_alone_fills_every_message_does_not_silence_the_others()
    {
        Client.Subscribe(maxNotifications: 3, priority: 1);
        Client.Monitor(Rig.Level);
        Client.Monitor(Rig.Flow);
        var heard = new List<uint>();

        for (int cycle = 0; cycle < 2; cycle++)
        {
            Rig.Update(Rig.Level, 1, 2, 3, 4, 5);
            Rig.Cycles();
            heard.AddRange(Client.Publish().Handles);
        }

        Assert.Equal([1, 1, 1, 2, 1, 1], heard);
    }

    [Fact]
    public void Deleting_items_in_the_midst_of_a_split_message_loses_none_of_the_others()
    {
        Client.Subscribe(maxNotifications: 100, priority: 1);
        uint[] items = MonitorMany();
        Rig.Cycles();
        Assert.Equal(Handles(1, 100), Client.Publish().Handles);

        Client.DeleteItems([.. items[..64], .. items[100..110]]);

        Assert.Equal(Handles(111, 40), Client.Publish().Handles);
    }

    [Fact]
    public void Deleted_item_reports_nothing_of_what_it_had_queued()
    {
        uint[] items = MonitorMany();
        Client.NextCycle();
        _variables[70].Set(1.0);

        Client.DeleteItems(items[70]);
        Rig.Update(Rig.Level, 5);
        Client.Monitor(Rig.Level);

        Assert.Equal([5], Client.NextCycle().Numbers);
        Assert.Empty(Client.NextCycle().Numbers);
    }

    private static IEnumerable<uint> Handles(int first, int count) => Enumerable.Range(first, count).Select(handle => (uint)handle);

    private uint[] MonitorMany()
    {
        _variables = [.. Enumerable.Range(0, Count).Select(number => Rig.AddAnalog($"Ch{number}"))];
        return [.. _variables.Select(variable => Client.Monitor(variable, new() { Queue = 1 }))];
    }
}
