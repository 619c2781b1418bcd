namespace OpcBridge.Ua.Nodes;

/// <summary>What the number in an analog variable means (Part 8, 5.3.2).</summary>
/// <param name="Low">The lower end of the range in normal operation.</param>
/// <param name="High">Its upper end.</param>
/// <param name="Unit">The unit of the value and of the ranges.</param>
public sealed record AnalogProperties(double Low, double High, EngineeringUnit Unit)
{
    /// <summary>All that the instrument can report, if that is more than the normal range.</summary>
    public (double Low, double High)? InstrumentRange { get; init; }

    /// <summary>The number of digits after the point that mean something.</summary>
    public int? Precision { get; init; }
}
