using CsCheck;
using OpcBridge.Testing;
using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Nodes;

namespace OpcBridge.Ua.Tests.Nodes;

public sealed class NodeIndexTests
{
    private static readonly string[] Stems = ["", "Line.Ch", "Line.Tanks.Level", "线.液位", new('é', 200)];

    private readonly NodeIndex _index = new();
    private readonly Dictionary<NodeId, Node> _expected = [];

    [Fact]
    public void Index_agrees_with_a_dictionary_through_additions_and_removals()
    {
        var ids = Gen.Select(Gen.UShort[0, 2], Gen.UInt[0, 3000], Gen.Bool, (space, number, isText) =>
            isText ? new NodeId(space, $"{Stems[number % Stems.Length]}{number}") : new NodeId(space, number));

        Gen.Select(ids, Gen.Bool).Array[60_000].ForAll(steps => Array.ForEach(steps, step => Take(step.Item1, adds: step.Item2)), count: 1);

        Assert.True(_index.Nodes.ToHashSet().SetEquals(_expected.Values));
    }

    [Fact]
    public async Task Node_that_stays_is_always_found_while_others_come_and_go()
    {
        var steady = NodeWith(new(2, "Line.Steady"));
        _index.TryAdd(steady);
        var churn = Task.Run(() =>
        {
            foreach (var node in Enumerable.Range(0, 50_000).Select(number => NodeWith(new(2, $"Line.Ch{number % 100}"))))
            {
                Assert.True(_index.TryAdd(node));
                _index.Remove(node);
            }
        });

        while (!churn.IsCompleted)
        {
            Assert.Same(steady, FindOnWire(steady.Id));
        }

        await churn;
    }

    private static ObjectNode NodeWith(NodeId id) => new(space: null, id, new("Node"));

    private void Take(NodeId id, bool adds)
    {
        if (adds)
        {
            var node = NodeWith(id);
            Assert.Equal(_expected.TryAdd(id, node), _index.TryAdd(node));
        }
        else if (_expected.Remove(id, out var node))
        {
            _index.Remove(node);
        }

        Assert.Same(_expected.GetValueOrDefault(id), _index.Find(id));
        Assert.Same(id.Text is null ? null : _expected.GetValueOrDefault(id), FindOnWire(id));
    }

    private Node FindOnWire(NodeId id)
    {
        byte[] message = [0xFF, .. System.Text.Encoding.UTF8.GetBytes(id.Text ?? ""), 0xFF];
        var found = new Node[1];
        _index.FindAll(message, [new(id.NamespaceIndex, 1, message.Length - 2)], found);
        return found[0];
    }
}
