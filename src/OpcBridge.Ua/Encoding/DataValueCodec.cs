using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using OpcBridge.Ua.Generated;

namespace OpcBridge.Ua.Encoding;

/// <summary>The binary form of a DataValue (Part 6, 5.2.2.17).</summary>
internal static class DataValueCodec
{
    private const int HasValue = 0x01;
    private const int HasStatus = 0x02;
    private const int HasSourceTime = 0x04;
    private const int HasServerTime = 0x08;
    private const int HasSourcePicoseconds = 0x10;
    private const int HasServerPicoseconds = 0x20;

    public static DataValue Read(ref UaReader reader)
    {
        byte mask = reader.ReadByte();
        return new(
            (mask & HasValue) != 0 ? reader.ReadVariant() : default,
            (mask & HasStatus) != 0 ? reader.ReadStatusCode() : default,
            ReadTime(ref reader, (mask & HasSourceTime) != 0, (mask & HasSourcePicoseconds) != 0),
            ReadTime(ref reader, (mask & HasServerTime) != 0, (mask & HasServerPicoseconds) != 0));
    }

    /// <summary>Leaves out the times that the client did not ask for.</summary>
    public static void Write(UaWriter writer, in DataValue value, TimestampsToReturn timestamps)
    {
        bool hasStatus = value.Status.Value != 0;
        bool hasSourceTime = timestamps is TimestampsToReturn.Source or TimestampsToReturn.Both && value.SourceTimestamp != default;
        bool hasServerTime = timestamps is TimestampsToReturn.Server or TimestampsToReturn.Both && value.ServerTimestamp != default;
        if (!hasStatus && value.Value is { Type: BuiltInType.Double, IsArray: false })
        {
            WriteGoodDouble(writer, value, hasSourceTime, hasServerTime);
        }
        else
        {
            WriteAny(writer, value, hasStatus, hasSourceTime, hasServerTime);
        }
    }

    // Nearly every value is one, and it goes in one piece.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteGoodDouble(UaWriter writer, in DataValue value, bool hasSourceTime, bool hasServerTime)
    {
        const int ValueEnd = 2 + sizeof(double);
        var bytes = writer.Reserve(ValueEnd + (hasSourceTime ? sizeof(long) : 0) + (hasServerTime ? sizeof(long) : 0));
        bytes[0] = (byte)(HasValue | (hasSourceTime ? HasSourceTime : 0) | (hasServerTime ? HasServerTime : 0));
        bytes[1] = (byte)BuiltInType.Double;
        BinaryPrimitives.WriteInt64LittleEndian(bytes[2..], value.Value.Bits);
        if (hasSourceTime)
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes[ValueEnd..], UaTime.ToWire(value.SourceTimestamp));
        }

        if (hasServerTime)
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes[^sizeof(long)..], UaTime.ToWire(value.ServerTimestamp));
        }
    }

    private static void WriteAny(UaWriter writer, in DataValue value, bool hasStatus, bool hasSourceTime, bool hasServerTime)
    {
        int mask = (value.Value.IsNull ? 0 : HasValue) | (hasStatus ? HasStatus : 0)
            | (hasSourceTime ? HasSourceTime : 0) | (hasServerTime ? HasServerTime : 0);
        writer.WriteByte((byte)mask);
        if (!value.Value.IsNull)
        {
            writer.WriteVariant(value.Value);
        }

        if (hasStatus)
        {
            writer.WriteStatusCode(value.Status);
        }

        if (hasSourceTime)
        {
            writer.WriteDateTime(value.SourceTimestamp);
        }

        if (hasServerTime)
        {
            writer.WriteDateTime(value.ServerTimestamp);
        }
    }

    // Picoseconds are finer than a DateTime can hold, so they are passed over.
    private static DateTime ReadTime(ref UaReader reader, bool hasTime, bool hasPicoseconds)
    {
        var time = hasTime ? reader.ReadDateTime() : default;
        reader.ReadRaw(hasPicoseconds ? sizeof(ushort) : 0);
        return time;
    }
}
