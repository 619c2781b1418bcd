using OpcBridge.Ua.Encoding;

namespace OpcBridge.Ua.Nodes;

/// <summary>The watchers of removed variables, until one with the same id comes back or they give up. Used under the structure lock.</summary>
internal sealed class OrphanedWatchers
{
    private readonly Dictionary<NodeId, Orphans> _byVariable = [];

    public bool Any => _byVariable.Count > 0;

    public NodeId[] Ids => [.. _byVariable.Keys];

    public bool Await(NodeId variable) => _byVariable.ContainsKey(variable);

    /// <summary>Takes over the watchers of a variable that is being removed. They learn of it in <see cref="Settle"/>.</summary>
    public void TakeFrom(VariableNode removed)
    {
        if (removed.Abandon() is { Count: > 0 } watchers)
        {
            Of(removed).Untold.UnionWith(watchers);
        }
    }

    public void Add(VariableNode removed, IValueWatcher watcher) => Of(removed).Untold.Add(watcher);

    public void Remove(NodeId variable, IValueWatcher watcher)
    {
        if (_byVariable.TryGetValue(variable, out Orphans? orphans)
            && (orphans.Told.Remove(watcher) || orphans.Untold.Remove(watcher)) && orphans.Told.Count + orphans.Untold.Count == 0)
        {
            _byVariable.Remove(variable);
        }
    }

    /// <summary>Moves an id's watchers to the node that has the id now, or else tells them that it is gone.</summary>
    public void Settle(NodeId variable, Node? successor)
    {
        if (!_byVariable.TryGetValue(variable, out Orphans? orphans))
        {
            return;
        }

        if (successor is VariableNode restored)
        {
            _byVariable.Remove(variable);
            restored.Restore(orphans.Told.Concat(orphans.Untold), hasNewSemantics: restored.Semantics != orphans.Semantics);
            return;
        }

        foreach (IValueWatcher watcher in orphans.Untold)
        {
            watcher.OnRemoved();
            orphans.Told.Add(watcher);
        }

        orphans.Untold.Clear();
    }

    private Orphans Of(VariableNode removed) => _byVariable.TryGetValue(removed.Id, out Orphans? known)
        ? known
        : _byVariable[removed.Id] = new Orphans(removed.Semantics);

    private sealed record Orphans((Variant Range, Variant Unit) Semantics)
    {
        public HashSet<IValueWatcher> Told { get; } = [];

        public HashSet<IValueWatcher> Untold { get; } = [];
    }
}
