using OpcBridge.Ua.Nodes;
using OpcBridge.Ua.Sessions;

namespace OpcBridge.Ua.Subscriptions.Items;

/// <summary>What the items of one subscription have in common, so that each needs only one reference for it all.</summary>
internal sealed class MonitoringContext(AddressSpace space, Sampler sampler, SharedBudget.Account queuedBytes, Role role)
{
    private volatile Role _role = role;
    private ItemSettings? _lastSettings;
    private uint _overflows;
    private uint _eventOverflows;

    public AddressSpace Space => space;

    public Sampler Sampler => sampler;

    public SharedBudget.Account QueuedBytes => queuedBytes;

    public Role Role
    {
        get => _role;
        set => _role = value;
    }

    public uint Overflows => Volatile.Read(ref _overflows);

    public uint EventOverflows => Volatile.Read(ref _eventOverflows);

    public void CountOverflow() => Interlocked.Increment(ref _overflows);

    public void CountEventOverflow() => Interlocked.Increment(ref _eventOverflows);

    /// <summary>The instance that the previous item got, if it is equal: clients set thousands of items alike.</summary>
    public ItemSettings Share(ItemSettings settings) => settings == _lastSettings ? _lastSettings : _lastSettings = settings;
}
