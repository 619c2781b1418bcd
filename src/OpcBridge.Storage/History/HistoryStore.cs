using Microsoft.Extensions.Logging;
using OpcBridge.Storage.History.Queues;
using OpcBridge.Storage.History.Writing;

namespace OpcBridge.Storage.History;

/// <summary>
/// Records samples and events, and reads them back. Any thread may call it. Appending cannot fail: trouble with the disk shows in
/// <see cref="Health"/>, and recording resumes by itself. Reading waits for the disk,
/// and throws <see cref="StorageException"/> when it fails.
/// </summary>
public sealed class HistoryStore : IDisposable
{
    /// <summary>The file's name in the data folder.</summary>
    public const string FileName = "history.db";

    /// <summary>Five seconds of 50,000 samples each.</summary>
    private const int QueuedSamples = 256 * 1024;
    private const int QueuedEventBytes = 4 * 1024 * 1024;

    private readonly TimeProvider _time;
    private readonly SampleQueue _samples;
    private readonly EventQueue _events = new(QueuedEventBytes);
    private readonly HealthMonitor _health;
    private readonly WriteCycle _cycle;
    private readonly RetentionClock _clock;
    private readonly ManualResetEventSlim _stopping = new();

    // Keeps a flush from running alongside the writer's own cycle, or after the last one.
    private readonly Lock _cycling = new();
    private volatile HistoryOptions _options;
    private Thread? _thread;
    private long _now;

    /// <summary>Touches no file until it is started or read.</summary>
    public HistoryStore(string folder, HistoryOptions options, TimeProvider time, ILogger logger)
        : this(folder, options, time, logger, QueuedSamples)
    {
    }

    internal HistoryStore(string folder, HistoryOptions options, TimeProvider time, ILogger logger, int queuedSamples)
    {
        var path = Path.GetFullPath(Path.Combine(folder, FileName));
        (_options, _time, _samples, _clock) = (options, time, new SampleQueue(queuedSamples), new RetentionClock(time));
        _now = _clock.NowInTicks();
        _health = new HealthMonitor(() => _samples.Dropped + _events.Dropped, health => HealthChanged?.Invoke(health), logger);
        Connection = new HistoryConnection(path, _samples, time);
        _cycle = new WriteCycle(path, Connection, _samples, _events, _health, time, logger);
    }

    /// <summary>Raised on the writer's thread when the fault changes. A handler must be quick and must not throw.</summary>
    public event Action<HistoryHealth>? HealthChanged;

    /// <summary>The state of recording now.</summary>
    public HistoryHealth Health => _health.Current;

    /// <summary>The limits, which may be changed at any time.</summary>
    public HistoryOptions Options
    {
        get => _options;
        set => _options = value;
    }

    internal HistoryConnection Connection { get; }

    /// <summary>The time before which data has expired.</summary>
    private long Horizon => Math.Max(0, Volatile.Read(ref _now) - _options.Keep.Ticks);

    /// <summary>Starts writing, on a thread of its own so that a busy thread pool cannot hold a batch back.</summary>
    public void Start()
    {
        _thread = new Thread(WriteUntilStopped) { Name = "History", IsBackground = true };
        _thread.Start();
    }

    /// <summary>The series with that key, new or old.</summary>
    public HistorySeries Series(string key) => new(_samples, _samples.Register(key));

    /// <summary>Queues the event, without waiting for the disk.</summary>
    public void Append(HistoryEvent item) => _events.Append(item);

    /// <summary>
    /// The samples at that time and beyond, those not yet written included. They are fetched a few at a time as the sequence is read,
    /// and nothing is held in between, so stop wherever suits.
    /// </summary>
    public IEnumerable<HistorySample> Read(string key, long fromTicks, TimeOrder order) =>
        Timeline.Samples(seek => Connection.ReadSamples(key, seek), fromTicks, order, Horizon);

    /// <summary>The events of all sources at that time and beyond, fetched as <see cref="Read"/> fetches samples.</summary>
    public IEnumerable<HistoryEvent> ReadEvents(long fromTicks, TimeOrder order) => Timeline.Events(ReadEvents, fromTicks, order, Horizon);

    /// <summary>
    /// The first written samples that have not been acknowledged, or null if there are none. A page ends with a batch, so it can
    /// hold up to 4,096 samples more than were asked for. Needs <see cref="HistoryOptions.Outbox"/>.
    /// </summary>
    public OutboxPage? ReadOutbox(int samplesWanted) => Connection.ReadOutbox(Math.Max(samplesWanted, 1));

    /// <summary>Notes that the page was delivered. After a crash, those of the last five seconds come again.</summary>
    public void Acknowledge(OutboxPage page) => Connection.Acknowledge(page);

    /// <summary>
    /// Writes what is queued, as the thread does twice a second. Returns whether upkeep of the file was left for the next call.
    /// </summary>
    public bool Flush()
    {
        lock (_cycling)
        {
            Volatile.Write(ref _now, _clock.NowInTicks());
            return !_stopping.IsSet && _cycle.Run(_options, Horizon);
        }
    }

    /// <summary>Begins a gap in every series, writes what is queued, and closes the file.</summary>
    public void Dispose()
    {
        if (_stopping.IsSet)
        {
            return;
        }

        _stopping.Set();
        _thread?.Join();
        lock (_cycling)
        {
            _samples.InterruptAll(_time.GetUtcNow().UtcTicks);
            _cycle.Finish(_options);
            Connection.Dispose();
        }

        _stopping.Dispose();
    }

    private Stretch<HistoryEvent> ReadEvents(Seek seek) => Connection.Read(file =>
    {
        var stretch = file?.Events.Read(seek) ?? seek.Until<HistoryEvent>(null);
        stretch.Items.AddRange(_events.Peek(long.MaxValue));
        return stretch;
    });

    private void WriteUntilStopped()
    {
        for (var pause = TimeSpan.Zero; !_stopping.Wait(pause);)
        {
            var began = _time.GetTimestamp();
            pause = Flush() ? TimeSpan.Zero : TimeSpan.FromTicks(Math.Max(0, (WriteCycle.Interval - _time.GetElapsedTime(began)).Ticks));
        }
    }
}
