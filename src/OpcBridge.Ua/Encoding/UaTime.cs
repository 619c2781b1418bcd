using System.Runtime.CompilerServices;

namespace OpcBridge.Ua.Encoding;

/// <summary>The wire's time: ticks of 100 ns since 1601, with 0 and Int64.MaxValue for the extremes (Part 6, 5.2.2.5).</summary>
internal static class UaTime
{
    private const long Epoch = 504_911_232_000_000_000;

    // 9999-12-31 23:59:59, from which on every time is "the latest".
    private const long Latest = 3_155_378_975_990_000_000;

    private static readonly DateTime Earliest = DateTime.SpecifyKind(DateTime.MinValue, DateTimeKind.Utc);
    private static readonly DateTime Never = DateTime.SpecifyKind(DateTime.MaxValue, DateTimeKind.Utc);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ToWire(DateTime time)
    {
        long ticks = (time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : time).Ticks;
        return ticks <= Epoch ? 0 : ticks >= Latest ? long.MaxValue : ticks - Epoch;
    }

    public static DateTime FromWire(long ticks) =>
        ticks <= 0 ? Earliest : ticks >= Latest - Epoch ? Never : new(ticks + Epoch, DateTimeKind.Utc);
}
