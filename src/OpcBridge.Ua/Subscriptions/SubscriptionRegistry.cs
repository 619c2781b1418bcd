using System.Security.Cryptography;
using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Generated;
using OpcBridge.Ua.Nodes;
using OpcBridge.Ua.Subscriptions.Items;

namespace OpcBridge.Ua.Subscriptions;

/// <summary>Every subscription in the server, those without a session too, and what they share.</summary>
internal sealed class SubscriptionRegistry(AddressSpace space, UaLimits limits, Action<Exception> onDefect) : IDisposable
{
    private readonly Dictionary<uint, Subscription> _subscriptions = [];

    // Random, so that after a restart a client's old id does not name someone else's subscription (Part 4, 5.14.2.2).
    // Low enough for clients that keep ids in a signed integer.
    private uint _lastId = (uint)RandomNumberGenerator.GetInt32(1 << 30);

    /// <summary>
    /// Held by every service and every publishing cycle, which keeps responses in order and a transfer whole. Nothing waits for a
    /// client under it, and a source of values never takes it. The order of locks is gate, address space, variable, item, sampler.
    /// </summary>
    public Lock Gate { get; } = new();

    public AddressSpace Space => space;

    public UaLimits Limits => limits;

    public Sampler Sampler { get; } = new(space, onDefect);

    public SharedBudget QueuedBytes { get; } = new(limits.MaxQueuedBytes);

    public SharedBudget RetainedBytes { get; } = new(limits.MaxRetainedBytes);

    public uint CumulatedCount { get; private set; }

    public int Count => Survey(all => all.Count());

    public int PublishingIntervalCount => Survey(all => all.DistinctBy(subscription => subscription.Settings.PublishingInterval).Count());

    public int MonitoredItemCount => Survey(all => all.Sum(subscription => subscription.Items.Count));

    /// <summary>What it costs to put an event to every item, in ordinary filters.</summary>
    public int EventItemWeight => Survey(all => all.SelectMany(subscription => subscription.Items.EventItems).Sum(item => item.Weight));

    /// <summary>The diagnostics of every subscription, or of one session's.</summary>
    public SubscriptionDiagnosticsDataType[] Diagnose(NodeId? sessionId = null) => Survey(all => all
        .Where(subscription => sessionId is null || subscription.Subscriber.SessionId == sessionId)
        .Select(subscription => subscription.Counters.Describe(subscription))
        .ToArray());

    public (int Subscriptions, int MonitoredItems, int PublishRequests) LoadOf(NodeId sessionId) => Survey(all =>
        all.FirstOrDefault(subscription => subscription.Subscriber.SessionId == sessionId)?.Subscriber is { } subscriber
            ? (subscriber.Subscriptions.Count, subscriber.Subscriptions.Sum(subscription => subscription.Items.Count), subscriber.Requests.Count)
            : default);

    public Subscription? Find(uint id) => _subscriptions.GetValueOrDefault(id);

    /// <summary>Unlike the services, the methods tell another session's subscription from one that does not exist.</summary>
    public StatusCode RefusalFor(uint id) => Find(id) is null ? StatusCodes.BadSubscriptionIdInvalid : StatusCodes.BadUserAccessDenied;

    public Subscription Create(Subscriber subscriber, SubscriptionSettings settings)
    {
        if (subscriber.IsFull || _subscriptions.Count >= limits.MaxSubscriptions)
        {
            throw new UaException(StatusCodes.BadTooManySubscriptions);
        }

        uint id = Ids.Next(ref _lastId, _subscriptions.ContainsKey);
        var subscription = _subscriptions[id] = new Subscription(id, subscriber, settings, this);
        subscriber.Add(subscription);
        CumulatedCount++;
        return subscription;
    }

    /// <inheritdoc cref="Subscriber.Remove"/>
    public void Delete(Subscription subscription, StatusCode? reason = null)
    {
        _subscriptions.Remove(subscription.Id);
        subscription.Subscriber.Remove(subscription, reason);
        subscription.Dispose();
    }

    /// <summary>Subscriptions left behind go on queueing until they are transferred or their lifetime ends.</summary>
    public void EndSession(Subscriber subscriber, bool deleteSubscriptions)
    {
        subscriber.Requests.FailAll(StatusCodes.BadSessionClosed);
        while (deleteSubscriptions && subscriber.Subscriptions is [.., var last])
        {
            Delete(last);
        }
    }

    /// <summary>Sends what is queued without waiting for the cycles to end, so that clients hear of a shutdown in time.</summary>
    public void Flush()
    {
        Sampler.SampleAll();
        lock (Gate)
        {
            _subscriptions.Values.ToList().ForEach(subscription => subscription.Flush());
        }
    }

    /// <summary>Runs a timer's work under the gate. An exception on that thread would end the process, and every bus with it.</summary>
    public void RunGuarded(Action work)
    {
        try
        {
            lock (Gate)
            {
                work();
            }
        }
        catch (Exception defect)
        {
            onDefect(defect);
        }
    }

    public void Dispose()
    {
        lock (Gate)
        {
            _subscriptions.Values.ToList().ForEach(subscription => Delete(subscription));
            Sampler.Dispose();
        }
    }

    private T Survey<T>(Func<IEnumerable<Subscription>, T> survey)
    {
        lock (Gate)
        {
            return survey(_subscriptions.Values);
        }
    }
}
