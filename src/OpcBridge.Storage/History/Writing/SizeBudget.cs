namespace OpcBridge.Storage.History.Writing;

/// <summary>Shares the allowed size between the file and its log, and keeps each transaction small enough for both shares.</summary>
internal sealed record SizeBudget(long Total)
{
    private const long KiB = 1024;
    private const long MiB = 1024 * KiB;
    private const long LogIndex = 32 * KiB;

    public long Log => Math.Min(Total / 3, 16 * MiB);

    /// <summary>The log is folded into the file at this size, which leaves room for the transaction that crosses it.</summary>
    public long Checkpoint => Math.Min(Log / 4, MiB);

    public long File => Total - Log - LogIndex;

    /// <summary>Old data goes while more than this is in use, so that the next transaction finds free pages.</summary>
    public long Data => File - Math.Max(128 * KiB, 2 * Tails);

    /// <summary>Tails go into blocks when they reach this size together: a kilobyte each for 4,096 series.</summary>
    public long Tails => Math.Min(Total / 16, 4 * MiB);

    /// <summary>A larger batch would be a large object, which the collector is slow to take back.</summary>
    public int SamplesPerBatch => (int)Math.Clamp(Total / KiB, 1024, 4096);

    public long EventBytesPerBatch => Math.Min(Total / 32, MiB);

    /// <summary>A row that is added or removed changes up to three pages.</summary>
    public int RowsPerStep => (int)Math.Clamp(Total / (96 * KiB), 10, 256);
}
