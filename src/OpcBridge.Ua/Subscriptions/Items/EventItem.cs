using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Events;
using OpcBridge.Ua.Events.Filters;
using OpcBridge.Ua.Generated;
using OpcBridge.Ua.Sessions;
using OpcBridge.Ua.Subscriptions.Publishing;

namespace OpcBridge.Ua.Subscriptions.Items;

/// <summary>The parameters granted to an <see cref="EventItem"/>.</summary>
internal sealed record EventSettings(EventQuery Query, int QueueSize, bool DiscardOldest);

/// <summary>Monitors the events that one object reports (Part 4, 5.13.1.4).</summary>
internal sealed class EventItem : MonitoredItem, IEventWatcher
{
    private const ushort MarkerSeverity = 100;

    private readonly EventQueue _queue;
    private volatile EventQuery _query;
    private volatile bool _awaitsRefresh;

    // The highest that any of its events has needed.
    private Role _neededRole;

    public EventItem(uint id, uint clientHandle, NodeId notifier, EventSettings settings, MonitoringContext context)
        : base(id, clientHandle, context)
    {
        (Notifier, _query, _queue) = (notifier, settings.Query, new(context));
        _queue.Resize(settings.QueueSize, settings.DiscardOldest);
    }

    public NodeId Notifier { get; }

    public int Weight => _query.Weight;

    /// <summary>From when a refresh is asked for until its events are queued.</summary>
    public bool AwaitsRefresh
    {
        get => _awaitsRefresh;
        set => _awaitsRefresh = value;
    }

    protected override bool HasQueued => _queue.Next is not null;

    protected override bool IsHolding => false;

    /// <summary>Fields are selected as an event is sent, so those already queued arrive in the form that the client now expects.</summary>
    public void Modify(uint clientHandle, EventSettings settings)
    {
        using (TakeLock())
        {
            (ClientHandle, _query) = (clientHandle, settings.Query);
            _queue.Resize(settings.QueueSize, settings.DiscardOldest);
        }
    }

    public override bool Recheck()
    {
        using (TakeLock())
        {
            _queue.RemoveAll(happened => happened.LeastRole > Context.Role);
            return Context.Role >= _neededRole;
        }
    }

    public void OnEvent(UaEvent happened)
    {
        if (Admits(happened))
        {
            Enqueue(() => Add(happened));
        }
    }

    /// <summary>The two markers pass whatever the where clause says (Part 9, 4.5).</summary>
    public void OnRefresh(IReadOnlyList<UaEvent> retained)
    {
        AwaitsRefresh = false;
        UaEvent[] events =
        [
            Marker(ObjectTypeIds.RefreshStartEventType, "The refresh of the alarms begins."),
            .. retained.Where(Admits),
            Marker(ObjectTypeIds.RefreshEndEventType, "The refresh of the alarms is complete."),
        ];
        Enqueue(() =>
        {
            _queue.Stretch(events.Length);
            Array.ForEach(events, Add);
        });
    }

    public void OnEventsLost() => Enqueue(_queue.NoteLoss);

    protected override void Start() => Context.Space.Events.Dispatcher.Watch(this);

    protected override void Stop() => Context.Space.Events.Dispatcher.Unwatch(this);

    protected override void Discard() => _queue.Clear();

    protected override bool Drain(NotificationBatch batch)
    {
        while (_queue.Next is { } next && batch.TryAdd(ClientHandle, next, _query))
        {
            _queue.RemoveNext();
        }

        return !HasQueued;
    }

    // Outside the lock, so that a costly filter does not hold up publishing.
    // A deleted item no longer counts against the limit, so the events that still wait for it must cost nothing.
    private bool Admits(UaEvent happened) => Mode != MonitoringMode.Disabled && _query.Admits(happened, Notifier, Context.Role);

    private UaEvent Marker(NodeId type, string message) => new(new EventDraft(type, Context.Space.Events.Now, MarkerSeverity, message));

    private void Enqueue(Action add)
    {
        using (TakeLock())
        {
            if (Mode != MonitoringMode.Disabled)
            {
                add();
                OnQueued();
            }
        }
    }

    // The role again, because the user may have changed while the filter ran.
    private void Add(UaEvent happened)
    {
        if (Context.Role >= happened.LeastRole)
        {
            _neededRole = happened.LeastRole > _neededRole ? happened.LeastRole : _neededRole;
            _queue.Add(happened);
        }
    }
}
