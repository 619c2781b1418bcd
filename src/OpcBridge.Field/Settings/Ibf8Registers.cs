using OpcBridge.Field.Exchanges;
using OpcBridge.Field.Modbus;

namespace OpcBridge.Field.Settings;

/// <summary>The IBF8's blocks of one number for each channel. The values are the addresses of their first registers.</summary>
public enum Ibf8Block
{
    /// <summary>The 24-bit reading.</summary>
    Counts = 0,

    /// <summary>4 mA as 0 and 20 mA as 32767. The manual's table has it at 20, and its example at 0x20.</summary>
    LoopCounts = 20,

    /// <summary>The share of full scale, times <see cref="ScaledSpan"/>.</summary>
    Scaled = 60,

    /// <summary>The share of 4 to 20 mA, times <see cref="LoopSpan"/>.</summary>
    LoopScaled = 80,
    ScaledSpan = 160,
    LoopSpan = 180,
}

/// <summary>Reads a block.</summary>
internal static class Ibf8Registers
{
    public const int CountRegisters = LowBytesAt + Channels;

    private const int Channels = 8;
    private const int LowBytesAt = 10;

    /// <summary>Both halves of a 24-bit reading have to come from one conversion, and so from one request.</summary>
    public static Request Query(Station station, Ibf8Block block) => ModbusRequest.Read(
        station, (int)block, new RegisterShape(block == Ibf8Block.Counts ? CountRegisters : Channels), $"read the {block} registers");

    /// <summary>A channel's signed 24 bits, from the <see cref="CountRegisters"/>.</summary>
    public static int Count(ReadOnlySpan<byte> payload, int channel) =>
        ((short)RegisterShape.Register(payload, channel) << 8) | (byte)RegisterShape.Register(payload, LowBytesAt + channel);

    public static int[] Decode(Ibf8Block block, ReadOnlySpan<byte> payload)
    {
        var values = new int[Channels];
        for (var channel = 0; channel < Channels; channel++)
        {
            values[channel] = block == Ibf8Block.Counts ? Count(payload, channel) : (short)RegisterShape.Register(payload, channel);
        }

        return values;
    }
}
