using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Nodes;

namespace OpcBridge.Ua.Services;

/// <summary>
/// Recognises the ReadValueId that nearly every read is made of: a string id, the Value attribute, and no index range or data encoding.
/// Anything else, malformed or not, is left to the general decoder.
/// </summary>
internal static class PlainReads
{
    public const int MostAtOnce = 32;

    private const byte StringIdForm = 3;

    // The form, namespace and length before the id's text; the attribute, the range's length and the encoding's name after it.
    private const int HeadSize = 1 + 2 + 4;
    private const int TailSize = 4 + 4 + 2 + 4;

    /// <summary>Takes as many as come next and have room. Their places count from where the request stood.</summary>
    public static int Take(ref UaReader request, scoped Span<WireId> ids, int longestId)
    {
        var message = request.Rest;
        var (count, at) = (0, 0);
        for (; count < ids.Length && message[at..] is [StringIdForm, ..] and { Length: >= HeadSize + TailSize } next; count++)
        {
            int length = BinaryPrimitives.ReadInt32LittleEndian(next[3..]);
            if ((uint)length > (uint)Math.Min(longestId, next.Length - HeadSize - TailSize) || !IsPlain(next.Slice(HeadSize + length, TailSize)))
            {
                break;
            }

            ids[count] = new(BinaryPrimitives.ReadUInt16LittleEndian(next[1..]), at + HeadSize, length);
            at += HeadSize + length + TailSize;
        }

        request.ReadRaw(at);
        return count;
    }

    // Clients say "none" with a null string or with an empty one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlain(ReadOnlySpan<byte> tail) =>
        BinaryPrimitives.ReadUInt32LittleEndian(tail) == AttributeIds.Value
        && BinaryPrimitives.ReadInt32LittleEndian(tail[4..]) is -1 or 0
        && BinaryPrimitives.ReadInt32LittleEndian(tail[10..]) is -1 or 0;
}
