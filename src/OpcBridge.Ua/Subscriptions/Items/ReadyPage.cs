using System.Numerics;
using OpcBridge.Ua.Subscriptions.Publishing;

namespace OpcBridge.Ua.Subscriptions.Items;

/// <summary>Up to 64 items of a <see cref="ReadyList"/>, with a bit for each. Any thread may <see cref="Signal"/>, and never waits.</summary>
internal sealed class ReadyPage
{
    private readonly MonitoredItem?[] _items = new MonitoredItem?[64];
    private ulong _taken;
    private ulong _signalled;
    private ulong _collected;

    public bool IsFull => _taken == ulong.MaxValue;

    public bool IsEmpty => _taken == 0;

    public void Add(MonitoredItem item)
    {
        int place = BitOperations.TrailingZeroCount(~_taken);
        _taken |= 1UL << place;
        _items[place] = item;
        item.Seat(this, (byte)place);
    }

    /// <summary>The item there must be disabled, so that it signals no more.</summary>
    public void Remove(int place)
    {
        ulong others = ~(1UL << place);
        Interlocked.And(ref _signalled, others);
        (_taken, _collected, _items[place]) = (_taken & others, _collected & others, null);
    }

    public void Signal(int place) => Interlocked.Or(ref _signalled, 1UL << place);

    public void Collect()
    {
        if (Volatile.Read(ref _signalled) != 0)
        {
            _collected |= Interlocked.Exchange(ref _signalled, 0);
        }
    }

    /// <summary>Has the collected items from that place on report.</summary>
    /// <returns>The place of the one that has notifications left, if there is one. Those after it have not been asked.</returns>
    public int? Offer(int from, NotificationBatch? batch, long now)
    {
        for (ulong left = _collected & (ulong.MaxValue << from); left != 0; left &= left - 1)
        {
            int place = BitOperations.TrailingZeroCount(left);
            if (_items[place]!.Report(batch, now))
            {
                return place;
            }

            _collected &= ~(1UL << place);
        }

        return null;
    }
}
