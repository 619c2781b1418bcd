using System.Runtime.InteropServices;

namespace OpcBridge.Storage.History.Queues;

/// <summary>A sample and the number of its series, laid out flat to take 24 bytes.</summary>
internal readonly record struct QueuedSample(int Series, uint Status, long Ticks, double Value)
{
    public QueuedSample(int series, in HistorySample sample)
        : this(series, sample.Status, sample.Ticks, sample.Value)
    {
    }

    public HistorySample Sample => new(Ticks, Value, Status);
}

/// <summary>
/// Samples on their way to the disk, in two buffers: the buses fill one while the writer empties the other. When there is no room,
/// a series holds on to its latest sample only, and what it missed becomes a gap.
/// Any thread may append. All that concerns the taken buffer needs the lock of the file.
/// </summary>
internal sealed class SampleQueue(int capacity)
{
    // Held for a few instructions at a time, and never across I/O.
    private readonly Lock _gate = new();
    private readonly Dictionary<string, int> _indexes = [];
    private readonly List<string> _keys = [];
    private readonly List<SeriesState> _series = [];
    private List<QueuedSample> _filling = new(capacity);
    private List<QueuedSample> _taken = new(capacity);
    private string[] _takenKeys = [];
    private int _written;
    private long _dropped;

    public long Dropped => Volatile.Read(ref _dropped);

    /// <summary>What is left of the taken buffer.</summary>
    public ReadOnlySpan<QueuedSample> Taken => CollectionsMarshal.AsSpan(_taken)[_written..];

    /// <summary>The key for each series number in the taken buffer.</summary>
    public IReadOnlyList<string> TakenKeys => _takenKeys;

    public int Count => Taken.Length + _filling.Count;

    private Span<SeriesState> States => CollectionsMarshal.AsSpan(_series);

    public int Register(string key)
    {
        lock (_gate)
        {
            if (_indexes.TryAdd(key, _series.Count))
            {
                _keys.Add(key);
                _series.Add(default);
            }

            return _indexes[key];
        }
    }

    public void Append(int series, in HistorySample sample)
    {
        lock (_gate)
        {
            ref var state = ref States[series];
            if (_filling.Count < capacity)
            {
                _filling.Add(new QueuedSample(series, sample));
            }
            else if (state.IsHeld)
            {
                state.GapFrom ??= state.Latest!.Value.Ticks;
                _dropped++;
            }
            else
            {
                state.IsHeld = true;
            }

            state.Latest = sample;
        }
    }

    public void Interrupt(int series, long ticks)
    {
        lock (_gate)
        {
            if (_series[series].Latest?.GapAfter(ticks) is { } gap)
            {
                Append(series, gap);
            }
        }
    }

    public void InterruptAll(long ticks)
    {
        for (var series = 0; series < _series.Count; series++)
        {
            Interrupt(series, ticks);
        }
    }

    /// <summary>Swaps the buffers. The taken one must have been written.</summary>
    public void Take()
    {
        _taken.Clear();
        _written = 0;
        lock (_gate)
        {
            (_taken, _filling) = (_filling, _taken);
            _takenKeys = _takenKeys.Length == _keys.Count ? _takenKeys : [.. _keys];
            if (_taken.Count == capacity)
            {
                ReleaseHeld();
            }
        }
    }

    public void MarkWritten(int count) => _written += count;

    /// <summary>Queues once more the latest sample of each series that has none waiting: a new file would not know a steady value.</summary>
    public void Restate()
    {
        var waiting = Taken.ToArray().Select(queued => queued.Series).ToHashSet();
        lock (_gate)
        {
            foreach (var queued in _filling)
            {
                waiting.Add(queued.Series);
            }

            for (var series = 0; series < _series.Count; series++)
            {
                if (!waiting.Contains(series) && _series[series] is { IsHeld: false, Latest: { } latest })
                {
                    Append(series, latest);
                }
            }
        }
    }

    /// <summary>Adds the waiting samples of one series to the list, in the order of their arrival.</summary>
    public void CopyTo(List<HistorySample> samples, string key)
    {
        int series;
        HistorySample[] held;
        ReadOnlySpan<QueuedSample> filled;
        lock (_gate)
        {
            if (!_indexes.TryGetValue(key, out series))
            {
                return;
            }

            // This part stays as it is until the next swap, so the buses need not wait while it is searched.
            filled = CollectionsMarshal.AsSpan(_filling);
            held = _series[series].Held();
        }

        Select(Taken, series, samples);
        Select(filled, series, samples);
        samples.AddRange(held);
    }

    private static void Select(ReadOnlySpan<QueuedSample> buffer, int series, List<HistorySample> samples)
    {
        foreach (ref readonly var queued in buffer)
        {
            if (queued.Series == series)
            {
                samples.Add(queued.Sample);
            }
        }
    }

    private void ReleaseHeld()
    {
        for (var series = 0; series < _series.Count; series++)
        {
            ref var state = ref States[series];
            foreach (var sample in state.Held())
            {
                _taken.Add(new QueuedSample(series, sample));
            }

            (state.IsHeld, state.GapFrom) = (false, null);
        }
    }

    private struct SeriesState
    {
        public HistorySample? Latest { get; set; }

        /// <summary>Whether <see cref="Latest"/> found no room in the buffer.</summary>
        public bool IsHeld { get; set; }

        public long? GapFrom { get; set; }

        public readonly HistorySample[] Held() => (IsHeld, GapFrom) switch
        {
            (false, _) => [],
            (true, { } from) => [HistorySample.Gap(from), Latest!.Value],
            (true, null) => [Latest!.Value],
        };
    }
}
