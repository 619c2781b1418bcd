using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Generated;

namespace OpcBridge.Ua.Tests.Subscriptions;

public sealed class MonitoringModeTests : RigTests
{
    private static readonly Ask Sampling = new() { Mode = MonitoringMode.Sampling, Queue = 1 };

    [Fact]
    public void Sampling_item_queues_and_reports_it_all_once_it_is_reporting()
    {
        uint item = Client.Monitor(Rig.Level, Sampling with { Queue = 5 });
        Rig.Update(Rig.Level, 1);
        Assert.True(Client.NextCycle().IsKeepAlive);

        Client.SetMode(MonitoringMode.Reporting, item);

        Assert.Equal([0, 1], Client.NextCycle().Numbers);
    }

    [Fact]
    public void Disabling_drops_the_queue_and_enabling_reports_the_value_even_if_unchanged()
    {
        uint item = Client.Follow(Rig.Level);
        Rig.Update(Rig.Level, 1, 0);

        Client.SetMode(MonitoringMode.Disabled, item);
        Assert.Empty(Client.NextCycle().Values);
        Client.SetMode(MonitoringMode.Reporting, item);

        Assert.Equal([0], Client.NextCycle().Numbers);
    }

    [Fact]
    public void Deleted_items_report_nothing_and_their_neighbours_lose_nothing()
    {
        uint[] items = [.. Enumerable.Range(0, 5).Select(_ => Client.Monitor(Rig.Level))];

        var results = Client.DeleteItems(items[0], items[2], items[4], items[4]);
        Rig.Update(Rig.Level, 1);

        Assert.Equal([StatusCodes.Good, StatusCodes.Good, StatusCodes.Good, StatusCodes.BadMonitoredItemIdInvalid], results);
        Assert.Equal([2, 2, 4, 4], Client.NextCycle().Handles);
    }

    [Theory]
    [InlineData(0, 1, new uint[0])]
    [InlineData(1, 0, new uint[0])]
    [InlineData(1, 1, new uint[] { 2 })]
    [InlineData(2, 0, new uint[] { 1 })]
    [InlineData(2, 1, new uint[] { 1, 2 })]
    [InlineData(2, 2, new uint[] { 1, 2 })]
    public void Modes_of_trigger_and_target_decide_who_reports(int triggerMode, int targetMode, uint[] reporting)
    {
        uint trigger = Client.Monitor(Rig.Level, Sampling with { Mode = (MonitoringMode)triggerMode });
        Client.Link(trigger, [Client.Monitor(Rig.Flow, Sampling with { Mode = (MonitoringMode)targetMode })]);

        Rig.Update(Rig.Level, 1);

        Assert.Equal(reporting, Client.NextCycle().Handles);
    }

    [Fact]
    public void Target_reports_only_in_cycles_in_which_its_trigger_changes()
    {
        Client.Link(Client.Monitor(Rig.Level), [Client.Monitor(Rig.Flow, Sampling)]);
        Assert.Equal([1], Client.NextCycle().Handles);

        Rig.Update(Rig.Level, 1);
        Rig.Update(Rig.Flow, 10);
        Assert.Equal([1, 10], Client.NextCycle().Numbers);

        Rig.Update(Rig.Flow, 11);
        Assert.Empty(Client.NextCycle().Numbers);
    }

    [Fact]
    public void Links_are_removed_before_they_are_added_and_go_with_their_items()
    {
        var (trigger, target, other) = (Client.Follow(Rig.Level), Client.Monitor(Rig.Flow, Sampling), Client.Monitor(Rig.Flow, Sampling));

        var first = Client.Link(trigger, add: [target, other, 99], remove: [target]);
        var second = Client.Link(trigger, add: [], remove: [target]);
        Client.DeleteItems(other);
        Rig.Update(Rig.Level, 1);

        Assert.Equal([StatusCodes.Good, StatusCodes.Good, StatusCodes.BadMonitoredItemIdInvalid], first.AddResults);
        Assert.Equal([StatusCodes.BadMonitoredItemIdInvalid, StatusCodes.Good], [.. first.RemoveResults, .. second.RemoveResults]);
        Assert.Equal([1], Client.NextCycle().Handles);
    }

    [Fact]
    public void Resend_repeats_the_last_value_of_reporting_items_that_have_none_queued()
    {
        Client.Follow(Rig.Level);
        Client.Follow(Rig.Flow);
        Client.Monitor(Rig.Level, Sampling);
        Rig.Update(Rig.Flow, 5);

        Client.Subscriptions.ResendData(Client.Subscriber, Client.SubscriptionId);

        Assert.Equal([0, 5], Client.NextCycle().Numbers);
    }

    [Fact]
    public void Item_that_cannot_be_monitored_is_refused_in_its_own_result()
    {
        Assert.Equal(StatusCodes.BadNodeIdUnknown, Client.TryMonitor(new NodeId(2, "Nothing")).StatusCode);
        Assert.Equal(StatusCodes.BadAttributeIdInvalid, Client.TryMonitor(ObjectIds.ObjectsFolder).StatusCode);
        Assert.Equal(StatusCodes.BadIndexRangeInvalid, Client.TryMonitor(Rig.Level.Id, new() { Range = "2:1" }).StatusCode);
        Assert.Equal(StatusCodes.BadMonitoringModeInvalid, Client.TryMonitor(Rig.Level.Id, new() { Mode = (MonitoringMode)3 }).StatusCode);
        Assert.Equal(StatusCodes.BadMonitoredItemIdInvalid, Client.Modify(99, new()).StatusCode);
        Assert.Equal(0, Rig.Registry.MonitoredItemCount);
    }

    [Fact]
    public void Request_that_makes_no_sense_is_a_fault()
    {
        uint item = Client.Monitor(Rig.Level);

        Assert.Equal(
            StatusCodes.BadTimestampsToReturnInvalid,
            RigClient.FaultOf(() => Client.Modify(item, new() { Timestamps = TimestampsToReturn.Invalid })));
        Assert.Equal(StatusCodes.BadMonitoringModeInvalid, RigClient.FaultOf(() => Client.SetMode((MonitoringMode)3, item)));
        Assert.Equal(StatusCodes.BadMonitoredItemIdInvalid, RigClient.FaultOf(() => Client.Link(99, [item])));
        Assert.Equal(StatusCodes.BadNothingToDo, RigClient.FaultOf(() => Client.Link(item, [])));
        Assert.Equal(StatusCodes.BadNothingToDo, RigClient.FaultOf(() => Client.DeleteItems()));
    }
}
