using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Generated;
using OpcBridge.Ua.Sessions;

namespace OpcBridge.Ua.Subscriptions.Items;

/// <summary>The monitored items of one subscription.</summary>
internal sealed class MonitoredItemSet(MonitoringContext context)
{
    private readonly List<EventItem> _eventItems = [];
    private uint _lastId;

    public MonitoringContext Context => context;

    public ItemTable Table { get; } = new();

    public TriggerLinks Links { get; } = new(context.QueuedBytes);

    public int Count => Table.Count;

    public int EnabledCount { get; private set; }

    public IEnumerable<MonitoredItem> All => Table.All;

    public IReadOnlyList<EventItem> EventItems => _eventItems;

    public MonitoredItem? Find(uint id) => Table.Find(id);

    public uint NextId() => Ids.Next(ref _lastId, id => Find(id) is not null);

    public void Add(MonitoredItem item, MonitoringMode mode)
    {
        Table.Add(item);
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
        Table.Tidy();
        return results;
    }

    public void Clear() => Delete([.. All.Select(item => item.Id)]);

    public void ResendData()
    {
        foreach (var item in All.OfType<DataChangeItem>())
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
        foreach (var item in All)
        {
            maySeeAll &= item.Recheck();
        }

        return maySeeAll;
    }

    private StatusCode Delete(uint id)
    {
        if (Find(id) is not { } item)
        {
            return StatusCodes.BadMonitoredItemIdInvalid;
        }

        SetMode(item, MonitoringMode.Disabled);
        Table.Remove(item);
        return StatusCodes.Good;
    }
}
