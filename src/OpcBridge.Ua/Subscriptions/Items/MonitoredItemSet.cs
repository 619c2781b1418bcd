using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Generated;
using OpcBridge.Ua.Sessions;

namespace OpcBridge.Ua.Subscriptions.Items;

/// <summary>The monitored items of one subscription.</summary>
internal sealed class MonitoredItemSet(MonitoringContext context)
{
    private readonly Dictionary<uint, MonitoredItem> _items = [];
    private readonly List<EventItem> _eventItems = [];
    private uint _lastId;

    public MonitoringContext Context => context;

    public TriggerLinks Links { get; } = new(context.QueuedBytes);

    public int Count => _items.Count;

    public int EnabledCount { get; private set; }

    public IEnumerable<MonitoredItem> All => _items.Values;

    public IReadOnlyList<EventItem> EventItems => _eventItems;

    public MonitoredItem? Find(uint id) => _items.GetValueOrDefault(id);

    public uint NextId() => Ids.Next(ref _lastId, _items);

    /// <summary>Left to itself the table doubles, which for a large subscription is a fifth of its memory.</summary>
    public void MakeRoom(int more) => _items.EnsureCapacity(_items.Count + more);

    public void Add(MonitoredItem item, MonitoringMode mode)
    {
        _items.Add(item.Id, item);
        context.Ready.Add(item);
        if (item is EventItem forEvents)
        {
            _eventItems.Add(forEvents);
        }

        SetMode(item, mode);
    }

    public void SetMode(MonitoredItem item, MonitoringMode mode)
    {
        EnabledCount += (mode == MonitoringMode.Disabled ? 0 : 1) - (item.Mode == MonitoringMode.Disabled ? 0 : 1);
        item.SetMode(mode);
    }

    public StatusCode[] Delete(uint[] ids)
    {
        var results = Array.ConvertAll(ids, Delete);
        _eventItems.RemoveAll(item => Find(item.Id) != item);
        Links.RemoveAll(item => Find(item.Id) != item);
        context.Ready.Tidy();

        // Or a client could have each of its subscriptions keep a table for the most items, with none in it.
        if (_items.Count < _items.Capacity / 4)
        {
            _items.TrimExcess();
        }

        return results;
    }

    public void Clear() => Delete([.. _items.Keys]);

    public void ResendData()
    {
        foreach (var item in _items.Values.OfType<DataChangeItem>())
        {
            item.Resend();
        }
    }

    /// <returns>Whether the new role may see everything that is monitored.</returns>
    public bool ChangeRole(Role role)
    {
        if (role == context.Role)
        {
            return true;
        }

        context.Role = role;
        bool maySeeAll = true;
        foreach (var item in _items.Values)
        {
            maySeeAll &= item.Recheck();
        }

        return maySeeAll;
    }

    private StatusCode Delete(uint id)
    {
        if (!_items.Remove(id, out var item))
        {
            return StatusCodes.BadMonitoredItemIdInvalid;
        }

        SetMode(item, MonitoringMode.Disabled);
        item.LeaveSeat();
        return StatusCodes.Good;
    }
}
