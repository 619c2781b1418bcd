using Microsoft.Data.Sqlite;
using OpcBridge.Storage.Database;

namespace OpcBridge.Storage.History.Tables;

internal sealed record Block(long Id, long Series, long First, long Last, byte[] Packed)
{
    public List<HistorySample> Unpack()
    {
        List<HistorySample> samples = [];
        SampleDecoder.Checked(Packed).CopyTo(samples);
        return samples;
    }
}

/// <summary>
/// Samples in runs of one series each, sorted by time. The blocks of a series never overlap and never share a time,
/// so one descent of the index finds any moment, however large the file and whatever the clock has done.
/// </summary>
internal sealed class BlockTable(SqliteFile file)
{
    private const string Select = "SELECT id, series, first, last, samples FROM blocks";

    /// <summary>Three fit a page.</summary>
    private const int FullSize = 1280;

    /// <summary>A last block under this size is extended, or a slow series would spend more on rows than on samples.</summary>
    private const int SmallSize = 400;

    private readonly SampleEncoder _encoder = new();

    public Stretch<HistorySample> Read(long series, Seek seek, HistorySample? bound)
    {
        var blocks = seek.Forward ? From(series, seek.From, seek.Size) : Before(series, EndOfBlockAt(series, seek.From), seek.Size);
        var stretch = seek.Until<HistorySample>(blocks.Count < seek.Size ? null : seek.Forward ? blocks[^1].Last : blocks[^1].First);
        if (bound is { } earliest)
        {
            stretch.Items.Add(earliest);
        }

        foreach (var block in seek.Forward ? blocks : Enumerable.Reverse(blocks))
        {
            SampleDecoder.Checked(block.Packed).CopyTo(stretch.Items);
        }

        return stretch;
    }

    /// <summary>
    /// Stores one or more samples, given in the order recorded. Those from before a backward step of the clock join the blocks of their time.
    /// </summary>
    public void Add(long series, List<HistorySample> recorded)
    {
        SortByTime(recorded);
        var last = Before(series, long.MaxValue, 1).FirstOrDefault();
        if (last is null || recorded[0].Ticks > last.Last)
        {
            Merge(series, last?.Packed.Length < SmallSize ? last : null, recorded);
            return;
        }

        for (var next = 0; next < recorded.Count;)
        {
            var later = From(series, recorded[next].Ticks, 1).FirstOrDefault();
            var end = later is null ? -1 : recorded.FindIndex(next, sample => sample.Ticks > later.Last);
            var run = recorded[next..(end < 0 ? recorded.Count : end)];
            next += run.Count;
            Merge(series, later ?? Before(series, long.MaxValue, 1).Find(block => block.Packed.Length < SmallSize), run);
        }
    }

    /// <summary>The blocks that were written first, whatever the clock said.</summary>
    public List<Block> FirstWritten(int count) => file.Query($"{Select} ORDER BY id LIMIT ?1", ToBlock, count);

    public List<Block> EndingBefore(long ticks, int count) =>
        file.Query($"{Select} WHERE last < ?1 ORDER BY last LIMIT ?2", ToBlock, ticks, count);

    public void Delete(Block block) => file.Execute("DELETE FROM blocks WHERE id = ?1", block.Id);

    private static Block ToBlock(SqliteDataReader row) =>
        new(row.GetInt64(0), row.GetInt64(1), row.GetInt64(2), row.GetInt64(3), row.GetFieldValue<byte[]>(4));

    private static void SortByTime(List<HistorySample> samples)
    {
        for (var index = 1; index < samples.Count; index++)
        {
            if (samples[index].Ticks < samples[index - 1].Ticks)
            {
                // List.Sort would not keep samples with equal times in their order.
                var sorted = samples.OrderBy(sample => sample.Ticks).ToList();
                samples.Clear();
                samples.AddRange(sorted);
                return;
            }
        }
    }

    private long EndOfBlockAt(long series, long ticks) =>
        file.Number("SELECT min(last) FROM blocks WHERE series = ?1 AND last >= ?2", series, ticks) ?? ticks;

    private List<Block> From(long series, long ticks, int count) =>
        file.Query($"{Select} WHERE series = ?1 AND last >= ?2 ORDER BY last LIMIT ?3", ToBlock, series, ticks, count);

    private List<Block> Before(long series, long ticks, int count) =>
        file.Query($"{Select} WHERE series = ?1 AND last <= ?2 ORDER BY last DESC LIMIT ?3", ToBlock, series, ticks, count);

    private void Merge(long series, Block? block, List<HistorySample> run)
    {
        if (block is not null)
        {
            run = [.. block.Unpack(), .. run];
            SortByTime(run);
            Delete(block);
        }

        for (int index = 0, first = 0; index < run.Count; index++)
        {
            _encoder.Add(run[index]);
            if (index == run.Count - 1 || (_encoder.Length >= FullSize && run[index + 1].Ticks != run[index].Ticks))
            {
                file.Execute(
                    "INSERT INTO blocks (series, first, last, samples) VALUES (?1, ?2, ?3, ?4)",
                    series, run[first].Ticks, run[index].Ticks, _encoder.Finish());
                first = index + 1;
            }
        }
    }
}
