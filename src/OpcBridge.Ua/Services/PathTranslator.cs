using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Events.Alarms;
using OpcBridge.Ua.Generated;
using OpcBridge.Ua.Nodes;

namespace OpcBridge.Ua.Services;

/// <summary>Follows the browse paths of one request (Part 4, 5.9.4).</summary>
internal sealed class PathTranslator(AddressSpace space, UaLimits limits)
{
    private const uint WholePath = uint.MaxValue;

    // Paths that bounce between a large folder and its children could otherwise hold the connection's thread for a long time.
    private long _referencesLeft = limits.MaxReferencesPerTranslate;

    public BrowsePathResult Translate(BrowsePath path)
    {
        RelativePathElement[] steps = path.RelativePath.Elements ?? [];
        if (space.Find(path.StartingNode) is not { } start)
        {
            return MethodOfHiddenAlarm(path.StartingNode, steps) is { } method
                ? new BrowsePathResult { Targets = [Reached(method)] }
                : Failed(StatusCodes.BadNodeIdUnknown);
        }

        StatusCode status = steps.Length == 0 ? StatusCodes.BadNothingToDo
            : steps.Length > limits.MaxBrowsePathLength ? StatusCodes.BadQueryTooComplex
            : Array.Exists(steps, step => step.TargetName.IsNull) ? StatusCodes.BadBrowseNameInvalid
            : StatusCodes.Good;
        if (status.IsBad)
        {
            return Failed(status);
        }

        Node[] targets = steps.Aggregate(new[] { start }, Follow);
        return _referencesLeft < 0 ? Failed(StatusCodes.BadQueryTooComplex)
            : targets.Length == 0 ? Failed(StatusCodes.BadNoMatch)
            : new BrowsePathResult { Targets = [.. targets.Select(Reached)] };
    }

    private static BrowsePathTarget Reached(Node target) => new() { TargetId = target.Id, RemainingPathIndex = WholePath };

    private static BrowsePathResult Failed(StatusCode status) => new() { StatusCode = status, Targets = [] };

    // node-opcua looks for a condition's methods under its id, even where the condition has no nodes.
    private MethodNode? MethodOfHiddenAlarm(NodeId start, RelativePathElement[] steps) =>
        steps is [{ IsInverse: false } step] && space.Events.Alarms.Find(start) is not null
            ? AlarmMethods.Declarations(space).FirstOrDefault(method => method.BrowseName == step.TargetName)
            : null;

    private Node[] Follow(Node[] sources, RelativePathElement step)
    {
        var direction = step.IsInverse ? BrowseDirection.Inverse : BrowseDirection.Forward;
        var filter = new ReferenceFilter(direction, step.ReferenceTypeId, step.IncludeSubtypes);
        return
        [
            .. sources.SelectMany(source => space.Whole(source)?.References ?? [])
                .TakeWhile(_ => --_referencesLeft >= 0)
                .Where(reference => reference.Target.BrowseName == step.TargetName && filter.Passes(reference))
                .Select(reference => reference.Target)
                .Distinct(),
        ];
    }
}
