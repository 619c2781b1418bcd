using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Generated;
using OpcBridge.Ua.Nodes;
using OpcBridge.Ua.Services;
using OpcBridge.Ua.Sessions;
using OpcBridge.Ua.Subscriptions.Items;

namespace OpcBridge.Ua.Subscriptions;

/// <summary>The MonitoredItem service set (Part 4, 5.13). Each runs under the registry's gate.</summary>
internal sealed class MonitoredItemService(SubscriptionRegistry registry)
{
    private readonly EventItemService _events = new(registry);

    private UaLimits Limits => registry.Limits;

    public CreateMonitoredItemsResponse Create(Subscriber subscriber, CreateMonitoredItemsRequest request)
    {
        var subscription = subscriber.Get(request.SubscriptionId);
        var timestamps = Checked(request.TimestampsToReturn);
        int ofOthers = registry.MonitoredItemCount - subscription.Items.Count;
        int most = Math.Min(Limits.MaxMonitoredItemsPerSubscription, Limits.MaxMonitoredItems - ofOthers);
        return new()
        {
            Results = Array.ConvertAll(Listed(request.ItemsToCreate), item => subscription.Items.Count < most
                ? Create(subscription, item, timestamps)
                : new() { StatusCode = StatusCodes.BadTooManyMonitoredItems }),
        };
    }

    public ModifyMonitoredItemsResponse Modify(Subscriber subscriber, ModifyMonitoredItemsRequest request)
    {
        var subscription = subscriber.Get(request.SubscriptionId);
        var timestamps = Checked(request.TimestampsToReturn);
        return new() { Results = Array.ConvertAll(Listed(request.ItemsToModify), item => Modify(subscription, item, timestamps)) };
    }

    public SetMonitoringModeResponse SetMonitoringMode(Subscriber subscriber, SetMonitoringModeRequest request)
    {
        var items = subscriber.Get(request.SubscriptionId).Items;
        var mode = Enum.IsDefined(request.MonitoringMode) ? request.MonitoringMode : throw new UaException(StatusCodes.BadMonitoringModeInvalid);
        return new()
        {
            Results = ForEach(items, Listed(request.MonitoredItemIds), item =>
            {
                items.SetMode(item, mode);
                return StatusCodes.Good;
            }),
        };
    }

    public SetTriggeringResponse SetTriggering(Subscriber subscriber, SetTriggeringRequest request)
    {
        var items = subscriber.Get(request.SubscriptionId).Items;
        uint[] toRemove = request.LinksToRemove ?? [], toAdd = request.LinksToAdd ?? [];
        Operations.Count(toRemove.Length + toAdd.Length, Limits.MaxMonitoredItemsPerCall);
        var trigger = items.Find(request.TriggeringItemId) ?? throw new UaException(StatusCodes.BadMonitoredItemIdInvalid);
        items.Links.Follow(trigger, registry.Space.Time.GetTimestamp());

        // Removed first (5.13.5.2).
        return new()
        {
            RemoveResults = ForEach(items, toRemove, target => items.Links.Remove(trigger, target)),
            AddResults = ForEach(items, toAdd, target => items.Links.Add(trigger, target)),
        };
    }

    public DeleteMonitoredItemsResponse Delete(Subscriber subscriber, DeleteMonitoredItemsRequest request) =>
        new() { Results = subscriber.Get(request.SubscriptionId).Items.Delete(Listed(request.MonitoredItemIds)) };

    private static TimestampsToReturn Checked(TimestampsToReturn timestamps) =>
        timestamps is >= TimestampsToReturn.Source and <= TimestampsToReturn.Neither
            ? timestamps
            : throw new UaException(StatusCodes.BadTimestampsToReturnInvalid);

    private static StatusCode[] ForEach(MonitoredItemSet items, uint[] ids, Func<MonitoredItem, StatusCode> action) =>
        Array.ConvertAll(ids, id => items.Find(id) is { } item ? action(item) : StatusCodes.BadMonitoredItemIdInvalid);

    private T[] Listed<T>(T[]? operations) => Operations.Of(operations, Limits.MaxMonitoredItemsPerCall);

    private MonitoredItemCreateResult Create(Subscription subscription, MonitoredItemCreateRequest request, TimestampsToReturn timestamps)
    {
        var (target, parameters) = (request.ItemToMonitor, request.RequestedParameters);
        var node = registry.Space.Find(target.NodeId);

        // Whatever the user's role: one who may not read gets the item, and the refusal in place of its value (5.13.2.1).
        var status = Enum.IsDefined(request.MonitoringMode)
            ? AttributeReader.Check(node, target.AttributeId, target.IndexRange, target.DataEncoding, Role.Engineer)
            : StatusCodes.BadMonitoringModeInvalid;
        if (status.IsGood && EventItemService.IsForEvents(request))
        {
            return _events.Create(subscription.Items, node!, request);
        }

        if (status.IsBad || Revise(subscription, node, target.AttributeId, parameters, timestamps, out status) is not { } settings)
        {
            return new() { StatusCode = status };
        }

        _ = IndexRange.TryParse(target.IndexRange, out var range);
        var items = subscription.Items;
        var item = new DataChangeItem(items.NextId(), parameters.ClientHandle, node!, target.AttributeId, range, settings, items.Context);
        items.Add(item, request.MonitoringMode);
        return new()
        {
            MonitoredItemId = item.Id,
            RevisedSamplingInterval = settings.SamplingInterval.TotalMilliseconds,
            RevisedQueueSize = (uint)settings.QueueSize,
        };
    }

    private MonitoredItemModifyResult Modify(Subscription subscription, MonitoredItemModifyRequest request, TimestampsToReturn timestamps)
    {
        var found = subscription.Items.Find(request.MonitoredItemId);
        if (found is not DataChangeItem item)
        {
            return found is EventItem forEvents
                ? _events.Modify(forEvents, request.RequestedParameters)
                : new() { StatusCode = StatusCodes.BadMonitoredItemIdInvalid };
        }

        if (Revise(subscription, item.Node, item.AttributeId, request.RequestedParameters, timestamps, out var status) is not { } settings)
        {
            return new() { StatusCode = status };
        }

        item.Modify(request.RequestedParameters.ClientHandle, settings);
        return new() { RevisedSamplingInterval = settings.SamplingInterval.TotalMilliseconds, RevisedQueueSize = (uint)settings.QueueSize };
    }

    private ItemSettings? Revise(
        Subscription subscription,
        Node? node,
        uint attributeId,
        MonitoringParameters requested,
        TimestampsToReturn timestamps,
        out StatusCode status)
    {
        var variable = attributeId == AttributeIds.Value ? node as VariableNode : null;
        status = ChangeFilter.Read(requested.Filter, attributeId, variable, out var filter);
        return status.IsBad ? null : subscription.Items.Context.Share(
            ItemSettings.Revise(requested, filter, timestamps, variable, subscription.Settings.PublishingInterval, Limits));
    }
}
