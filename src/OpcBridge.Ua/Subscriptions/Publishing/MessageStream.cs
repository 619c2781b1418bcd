using OpcBridge.Ua.Subscriptions.Items;

namespace OpcBridge.Ua.Subscriptions.Publishing;

/// <summary>A subscription's messages: it numbers, fills and sends them, and keeps them until they are acknowledged.</summary>
internal sealed class MessageStream(uint subscriptionId, ItemTable items, RetransmissionQueue retained, TimeProvider time)
{
    private uint? _undelivered;
    private int _lastSize;
    private bool _awaitsRepublish;

    public RetransmissionQueue Retained => retained;

    public uint NextSequenceNumber { get; private set; } = 1;

    public uint NotificationCount { get; private set; }

    /// <summary>How many of the notifications were events.</summary>
    public uint EventCount { get; private set; }

    /// <summary>Whether a message was made for a request that turned out to be gone.</summary>
    public bool HasUndelivered => _undelivered is not null;

    /// <summary>Whether new messages wait for a client that has just come back. See <see cref="RepublishWindow"/>.</summary>
    public bool AwaitsRepublish => _awaitsRepublish && retained.Count > 0;

    /// <summary>Sequence numbers roll over to 1, never 0 (Part 4, 5.14.1.1).</summary>
    public static uint After(uint sequenceNumber) => sequenceNumber == uint.MaxValue ? 1 : sequenceNumber + 1;

    /// <returns>False if there is nothing that the client could ask for.</returns>
    public bool TryAwaitRepublish() => _awaitsRepublish = retained.Count > 0;

    public void StopAwaitingRepublish() => _awaitsRepublish = false;

    /// <summary>Null if the message is not held, which is also how a returning client learns that it has caught up.</summary>
    public EncodedMessage? Republish(uint sequenceNumber)
    {
        var message = retained.Find(sequenceNumber);
        _awaitsRepublish &= message is not null;
        _undelivered = _undelivered == sequenceNumber ? null : _undelivered;
        return message;
    }

    /// <summary>A keep-alive carries the next number without using it up.</summary>
    /// <returns>Whether it went out.</returns>
    public bool SendKeepAlive(PublishReply reply)
    {
        using var message = EncodedMessage.KeepAlive(NextSequenceNumber, time);
        return reply.Send(subscriptionId, message, retained.SequenceNumbers(), hasMore: false);
    }

    /// <returns>Whether notifications are left for another message.</returns>
    public bool SendNotifications(PublishReply reply, uint maxCount)
    {
        // Only what was sent before the client came back is waited for.
        _awaitsRepublish = false;
        var message = new EncodedMessage(NextSequenceNumber, time, _lastSize);
        using var batch = new NotificationBatch(message.Writer, maxCount, reply.RoomForMessage(retained.Count + 1));
        bool hasMore = items.Fill(batch, time.GetTimestamp());
        batch.Finish();
        NextSequenceNumber = After(NextSequenceNumber);
        NotificationCount += (uint)batch.Count;
        EventCount += (uint)batch.EventCount;
        _lastSize = message.Writer.Position;

        // Retained first, because the available numbers must include this one: some clients acknowledge only those.
        using var unretained = retained.TryAdd(message) ? null : message;
        _undelivered = reply.Send(subscriptionId, message, retained.SequenceNumbers(), hasMore) ? null : message.SequenceNumber;
        return hasMore;
    }

    /// <summary>Sends it with another request, since not every client fills a gap by Republish.</summary>
    /// <returns>False if the request was not used: the message is gone, or this client's limit is too low for it.</returns>
    public bool TrySendUndelivered(PublishReply reply, bool hasMore)
    {
        var message = _undelivered is { } number ? retained.Find(number) : null;
        if (message is null || message.Writer.Position > reply.RoomForMessage(retained.Count))
        {
            _undelivered = null;
            return false;
        }

        _undelivered = reply.Send(subscriptionId, message, retained.SequenceNumbers(), hasMore) ? null : _undelivered;
        return true;
    }
}
