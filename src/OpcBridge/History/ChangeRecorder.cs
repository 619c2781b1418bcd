using OpcBridge.Storage.History;
using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Generated;

namespace OpcBridge.History;

internal delegate void SampleHandler(in HistorySample sample);

/// <summary>Of one channel's readings, records each change of quality, and each change of value that is greater than the deadband.</summary>
/// <param name="since">When the series was last written to, or any time after.</param>
internal sealed class ChangeRecorder(SampleHandler record, double deadband, long since)
{
    private HistorySample _recorded = HistorySample.Gap(since);

    public void Consider(in DataValue reading)
    {
        var value = reading.Value.Type == BuiltInType.Boolean ? (reading.Value.AsBoolean() ? 1 : 0)
            : reading.Value.TryGetNumber(out var number) ? number
            : double.NaN;

        // Against the recorded value, not the last reading, or a slow drift would never show.
        if (reading.Status.Value != _recorded.Status || Math.Abs(value - _recorded.Value) > deadband)
        {
            _recorded = new HistorySample(TimeOf(reading), value, reading.Status.Value);
            record(_recorded);
        }
    }

    /// <summary>
    /// A reading that is repeated, as doubtful or after a reload, still bears its old time. There it would sort before
    /// what it follows, so it is recorded at the time of the repetition.
    /// </summary>
    private long TimeOf(in DataValue reading) =>
        reading.Status.Code == StatusCodes.UncertainNoCommunicationLastUsableValue || reading.SourceTimestamp.Ticks < _recorded.Ticks
            ? reading.ServerTimestamp.Ticks
            : reading.SourceTimestamp.Ticks;
}
