using System.Globalization;
using OpcBridge.Storage.History.Queues;
using OpcBridge.Storage.History.Tables;

namespace OpcBridge.Storage.History.Writing;

/// <summary>
/// Everything that changes one open file, a transaction at a time. After a failure its memory no longer matches the file:
/// it is thrown away, and the file is opened anew.
/// </summary>
internal sealed class HistoryWriter
{
    /// <summary>While nothing changes, an empty batch is written in every other cycle.</summary>
    private const long SignOfLifeTicks = 750 * TimeSpan.TicksPerMillisecond;

    /// <summary>A file far over a size that was just lowered takes long to cut down, and samples cannot wait for that.</summary>
    private const int RemovalsPerBatch = 16;

    private static readonly TimeSpan LongestExpiryInterval = TimeSpan.FromMinutes(10);

    private readonly HistoryFile _file;
    private readonly string _path;
    private readonly TimeProvider _time;
    private readonly Sealer _sealer;
    private readonly Retention _retention;
    private readonly SampleEncoder _encoder = new();

    // By the queue's numbers, which spares looking up a key for each sample.
    private StoredSeries?[] _queuedSeries = [];
    private HistoryOptions? _options;
    private SizeBudget _budget = new(HistoryOptions.LeastMaxSize);
    private long? _expiredAt;

    public HistoryWriter(HistoryFile file, string path, TimeProvider time)
    {
        (_file, _path, _time) = (file, path, time);
        Outbox = new Outbox(file, time);
        _sealer = new Sealer(file, time);
        _retention = new Retention(file, Outbox);
    }

    public Outbox Outbox { get; }

    public void Configure(HistoryOptions options)
    {
        if (options == _options)
        {
            return;
        }

        (_options, _budget, _expiredAt) = (options, new SizeBudget(Math.Max(options.MaxSize, HistoryOptions.LeastMaxSize)), null);
        var (pages, bytes) = (_budget.Checkpoint / HistorySchema.PageSize, 2 * _budget.Checkpoint);
        _file.Database.Execute(
            string.Create(CultureInfo.InvariantCulture, $"PRAGMA wal_autocheckpoint = {pages}; PRAGMA journal_size_limit = {bytes}"));
        Outbox.Switch(options.Outbox);
    }

    /// <summary>Gives each series that a killed process left open its gap, from the time when that process was last alive.</summary>
    public void CloseOpenSeries()
    {
        string[] keys = [.. _file.Series.All.Select(series => series.Key).Where(key => _file.MissingGap(key) is not null)];
        var gaps = keys.Select((key, index) => new QueuedSample(index, _file.MissingGap(key)!.Value));
        foreach (var batch in gaps.Chunk(_budget.SamplesPerBatch))
        {
            WriteBatch(batch, keys, new StoredSeries?[keys.Length], _file.LastBatch.Time);
        }
    }

    /// <summary>Writes a batch of the taken samples, or the note that there were none. False if more remain.</summary>
    public bool WriteSamples(SampleQueue queue, long takenAt)
    {
        if (queue.Taken.IsEmpty && takenAt - _file.LastBatch.Time is >= 0 and < SignOfLifeTicks)
        {
            return true;
        }

        if (_sealer.IsBehind(_budget) && (_retention.MakeRoom(_budget) || _sealer.Step(_budget, _options!.Keep)))
        {
            return false;
        }

        MakeRoom();
        var samples = queue.Taken[..Math.Min(queue.Taken.Length, _budget.SamplesPerBatch)];
        var isLast = samples.Length == queue.Taken.Length;
        Array.Resize(ref _queuedSeries, queue.TakenKeys.Count);
        WriteBatch(samples, queue.TakenKeys, _queuedSeries, isLast ? takenAt : _file.LastBatch.Time);
        queue.MarkWritten(samples.Length);
        return isLast;
    }

    /// <summary>Writes a batch of the waiting events. False if there were none.</summary>
    public bool WriteEvents(EventQueue queue)
    {
        var events = queue.Peek(_budget.EventBytesPerBatch);
        if (events.Count > 0)
        {
            MakeRoom();
            _file.Database.Write(() => events.ForEach(_file.Events.Add));
            queue.MarkWritten(events.Count);
        }

        return events.Count > 0;
    }

    /// <summary>Does the most pressing piece of upkeep. False if there is none.</summary>
    public bool Maintain(long horizon)
    {
        Outbox.SaveWhenDue();
        return _retention.MakeRoom(_budget) || _sealer.Step(_budget, _options!.Keep) || _retention.TrimJournal(_budget)
            || Expire(horizon) || _retention.Shrink(_budget);
    }

    /// <summary>
    /// Notices what SQLite does not: a file deleted from under it, and a log that a stuck reader keeps from being emptied.
    /// </summary>
    public void CheckFiles()
    {
        var size = new FileInfo(_path).Length;
        if (new FileInfo(_path + "-wal") is { Exists: true } log && log.Length > _budget.Log && size + log.Length > _budget.Total
            && _file.Database.Query("PRAGMA wal_checkpoint(TRUNCATE)", row => row.GetBoolean(0)) is [true])
        {
            throw new StorageException(StorageFault.InUse, _path);
        }
    }

    private void MakeRoom()
    {
        var removals = 0;
        while (removals < RemovalsPerBatch && _retention.MakeRoom(_budget))
        {
            removals++;
        }
    }

    private bool Expire(long horizon)
    {
        var interval = TimeSpan.FromTicks(Math.Min(_options!.Keep.Ticks / 10, LongestExpiryInterval.Ticks));
        if (_expiredAt is { } last && _time.GetElapsedTime(last) < interval)
        {
            return false;
        }

        var removed = _retention.Expire(_budget, horizon);
        _expiredAt = removed ? null : _time.GetTimestamp();
        return removed;
    }

    private void WriteBatch(ReadOnlySpan<QueuedSample> samples, IReadOnlyList<string> keys, StoredSeries?[] known, long time)
    {
        var batch = new Batch(_file.LastBatch.Id + 1, time, samples.Length);
        _file.Database.Write(samples, queued =>
        {
            foreach (ref readonly var item in queued)
            {
                var series = known[item.Series] ??= _file.Series.FindOrAdd(keys[item.Series]);
                _encoder.AddNumber(series.Id);
                _encoder.Add(item.Sample);
                _sealer.AddToTail(series, item.Sample);
            }

            _file.Journal.Add(batch, _encoder.Finish());
        });
        _file.LastBatch = batch;
    }
}
