using System.Runtime.CompilerServices;
using OpcBridge.Ua.Generated;

namespace OpcBridge.Ua.Encoding;

/// <summary>The outcome of an operation or the quality of a value: a code in the high half, flags in the low (Part 4, 7.39).</summary>
public readonly record struct StatusCode(uint Value)
{
    private const uint SemanticsChangedBit = 0x4000;
    private const uint DataValueInfo = 0x0400;
    private const uint LowLimit = 0x0100;
    private const uint HighLimit = 0x0200;
    private const uint OverflowBit = 0x0080;

    /// <summary>Whether the severity is Good.</summary>
    public bool IsGood => Value >> 30 == 0;

    /// <summary>Whether the severity is Uncertain.</summary>
    public bool IsUncertain => Value >> 30 == 1;

    /// <summary>Whether the severity is Bad, or the reserved one that counts as Bad.</summary>
    public bool IsBad => Value >> 31 == 1;

    /// <summary>The code without its flags.</summary>
    public StatusCode Code => new(Value & 0xFFFF0000);

    internal bool HasSemanticsChanged => (Value & SemanticsChangedBit) != 0;

    /// <summary>Marks the value as standing at its lower limit.</summary>
    public StatusCode WithLowLimit() => new(Value | DataValueInfo | LowLimit);

    /// <summary>Marks the value as standing at its upper limit.</summary>
    public StatusCode WithHighLimit() => new(Value | DataValueInfo | HighLimit);

    internal StatusCode WithOverflow() => new(Value | DataValueInfo | OverflowBit);

    internal StatusCode WithSemanticsChanged() => new(Value | SemanticsChangedBit);

    /// <summary>The status as its source gave it, before a monitored item's queue flagged it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal StatusCode WithoutQueueFlags() =>
        new(Value & ~(SemanticsChangedBit | OverflowBit | ((Value & (LowLimit | HighLimit)) == 0 ? DataValueInfo : 0)));

    /// <summary>The standard's name for the code, followed by the whole number when flags are set.</summary>
    public override string ToString() => StatusCodes.NameOf(Code) switch
    {
        null => $"0x{Value:X8}",
        var name when this == Code => name,
        var name => $"{name} (0x{Value:X8})",
    };
}
