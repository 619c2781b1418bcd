using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Nodes;

namespace OpcBridge.Ua.Tests.Nodes;

/// <summary>Writes down what a watcher is told.</summary>
internal sealed class Transcript : IValueWatcher
{
    public List<string> Lines { get; } = [];

    public int Place { get; set; }

    public void OnValue(in DataValue value) => Lines.Add(value.Status.IsGood ? value.Value.ToString() : value.Status.ToString());

    public void OnSemanticsChanged() => Lines.Add("semantics");

    public void OnRemoved() => Lines.Add("removed");

    public void OnRestored(VariableNode variable) => Lines.Add("restored");
}
