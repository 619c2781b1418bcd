using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using OpcBridge.History;
using OpcBridge.Storage.History;
using OpcBridge.Tests.Support;
using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Generated;

namespace OpcBridge.Tests.History;

public sealed class ChangeRecorderTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly FakeTimeProvider _time = new();
    private readonly HistoryStore _store;

    public ChangeRecorderTests() => _store = new(_folder.Path, new HistoryOptions(TimeSpan.FromDays(7), 1 << 30), _time, NullLogger.Instance);

    public void Dispose()
    {
        _store.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData(0, new[] { 0, 0.25, 0.5, 0.75, 0 })]
    [InlineData(0.5, new[] { 0, 0.75, 0 })]
    public void Value_is_recorded_once_it_is_further_than_the_deadband_from_the_last_one_recorded(double deadband, double[] expected)
    {
        var recorder = Recorder(deadband);
        foreach (var (second, value) in new[] { 0, 0, 0.25, 0.5, 0.75, 0.75, 0 }.Index())
        {
            recorder.Consider(new DataValue(value, StatusCodes.Good, At(second), At(second)));
        }

        Assert.Equal(expected, Recorded().Select(point => point.Value));
    }

    [Fact]
    public void Each_change_of_quality_is_recorded_when_it_happens_whatever_the_deadband()
    {
        var recorder = Recorder(deadband: 100);
        var (stale, lost) = (StatusCodes.UncertainNoCommunicationLastUsableValue, StatusCodes.BadNoCommunication);
        recorder.Consider(new DataValue(5.0, StatusCodes.Good, At(1), At(2)));
        recorder.Consider(new DataValue(5.0, stale, At(3), At(4)));
        recorder.Consider(new DataValue(5.0, stale, At(3), At(5)));
        recorder.Consider(new DataValue(default, lost, At(6), At(6)));
        recorder.Consider(new DataValue(default, lost, At(7), At(7)));

        Assert.Equal([(1, 5, StatusCodes.Good), (4, 5, stale), (6, double.NaN, lost)], Recorded());
    }

    [Fact]
    public void Reading_that_is_repeated_after_a_reload_ends_the_gap()
    {
        Recorder(0).Consider(new DataValue(true, StatusCodes.Good, At(1), At(1)));
        _store.Series("Level").Interrupt(At(10).Ticks);
        Recorder(0, since: 10).Consider(new DataValue(true, StatusCodes.Good, At(9), At(10)));

        Assert.Equal([(1, 1, StatusCodes.Good), (10, double.NaN, StatusCodes.BadDataLost), (10, 1, StatusCodes.Good)], Recorded());
    }

    [Fact]
    public void Store_that_cannot_be_read_is_unavailable_data_to_a_client()
    {
        _folder.Write(HistoryStore.FileName, "This is not a database at all.");
        Assert.Equal(StatusCodes.BadDataUnavailable, Assert.Throws<UaException>(Recorded).Status);
    }

    private DateTime At(int second) => _time.Start.UtcDateTime.AddSeconds(second);

    private ChangeRecorder Recorder(double deadband, int since = 0) =>
        new(_store.Series("Level").Append, deadband, At(since).Ticks);

    private List<(long Second, double Value, StatusCode Status)> Recorded() =>
    [
        .. new ChannelHistory(_store, "Level").Read(0, backwards: false)
            .Select(point => ((point.Ticks - At(0).Ticks) / TimeSpan.TicksPerSecond, point.Value, point.Status)),
    ];
}
