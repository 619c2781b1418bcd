using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using OpcBridge.Ua.Encoding;

namespace OpcBridge.Ua.Nodes;

/// <summary>Where the UTF-8 of a string id lies in a message.</summary>
internal readonly record struct WireId(ushort NamespaceIndex, int Start, int Length)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> In(ReadOnlySpan<byte> message) => message.Slice(Start, Length);
}

/// <summary>Finds nodes by id. It is changed under the address space's lock and read without one.</summary>
/// <remarks>
/// An open-addressed table, because a ConcurrentDictionary took a third of a Read's time and an object for each node.
/// A slot is filled once and emptied once, and never used again, so a reader cannot meet one node under another's hash.
/// </remarks>
internal sealed class NodeIndex
{
    private const uint NeverUsed = 0;
    private const int LeastSlots = 8192;
    private const int UsualIdBytes = 256;

    private volatile Slot[] _slots = new Slot[LeastSlots];
    private int _used;
    private int _count;

    public IEnumerable<Node> Nodes => _slots.Select(slot => slot.Node).OfType<Node>();

    // The slot where it would go may be filled with another node at this very moment.
    public Node? Find(NodeId id) => SlotOf(id, HashOf(id), _slots).Node is { } node && node.Id == id ? node : null;

    /// <summary>Finds string ids as they lie in a message, without making strings of them. One that shares its hash may be missed.</summary>
    /// <remarks>Each step is taken for all ids before the next, so that the processor waits for their memory side by side.</remarks>
    public void FindAll(ReadOnlySpan<byte> message, ReadOnlySpan<WireId> ids, Span<Node?> found)
    {
        Slot[] slots = _slots;
        Span<uint> hashes = stackalloc uint[ids.Length];
        for (int i = 0; i < ids.Length; i++)
        {
            hashes[i] = HashOf(ids[i].NamespaceIndex, ids[i].In(message));
        }

        for (int i = 0; i < ids.Length; i++)
        {
            found[i] = FirstWith(hashes[i], slots);
        }

        for (int i = 0; i < ids.Length; i++)
        {
            found[i] = found[i] is { Id.Text: not null } node && node.Id.NamespaceIndex == ids[i].NamespaceIndex ? node : null;
        }

        for (int i = 0; i < ids.Length; i++)
        {
            if (found[i]?.Id.Text is { } text && !Ascii.Equals(ids[i].In(message), text) && !Spells(ids[i].In(message), text))
            {
                found[i] = null;
            }
        }
    }

    public bool TryAdd(Node node)
    {
        if (_used > _slots.Length / 4 * 3)
        {
            Rehash();
        }

        uint hash = HashOf(node.Id);
        ref Slot slot = ref SlotOf(node.Id, hash, _slots);
        if (slot.Hash != NeverUsed)
        {
            return false;
        }

        slot.Node = node;
        slot.Hash = hash;
        (_used, _count) = (_used + 1, _count + 1);
        return true;
    }

    /// <summary>The node must be there.</summary>
    public void Remove(Node node)
    {
        SlotOf(node.Id, HashOf(node.Id), _slots).Node = null;
        _count--;
    }

    /// <summary>The slot that has the id, or else the one where it would go.</summary>
    private static ref Slot SlotOf(NodeId id, uint hash, Slot[] slots)
    {
        int place = Wrap(hash, slots);
        while (slots[place].Hash is not NeverUsed and var found && !(found == hash && slots[place].Node?.Id == id))
        {
            place = Wrap((uint)place + 1, slots);
        }

        return ref slots[place];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Node? FirstWith(uint hash, Slot[] slots)
    {
        for (int place = Wrap(hash, slots); slots[place].Hash is not NeverUsed and var found; place = Wrap((uint)place + 1, slots))
        {
            if (found == hash && slots[place].Node is { } node)
            {
                return node;
            }
        }

        return null;
    }

    private static int Wrap(uint place, Slot[] slots) => (int)(place & (slots.Length - 1));

    private static bool Spells(ReadOnlySpan<byte> utf8, string text) => utf8.SequenceEqual(ToUtf8(text, stackalloc byte[UsualIdBytes]));

    private static ReadOnlySpan<byte> ToUtf8(string text, Span<byte> buffer) =>
        System.Text.Encoding.UTF8.TryGetBytes(text, buffer, out int length) ? buffer[..length] : System.Text.Encoding.UTF8.GetBytes(text);

    private static uint HashOf(NodeId id) =>
        id.Text is { } text ? HashOf(id.NamespaceIndex, ToUtf8(text, stackalloc byte[UsualIdBytes])) : Finish(Mix((uint)id.GetHashCode()));

    // Clients do not choose the ids in the table, so the hash need not be a secret.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint HashOf(ushort namespaceIndex, ReadOnlySpan<byte> utf8)
    {
        ulong hash = Mix(((ulong)utf8.Length << 16) | namespaceIndex);
        if (utf8.Length < sizeof(ulong))
        {
            foreach (byte letter in utf8)
            {
                hash = Mix(hash ^ letter);
            }

            return Finish(hash);
        }

        // The last word may overlap the one before it.
        for (var rest = utf8; rest.Length > sizeof(ulong); rest = rest[sizeof(ulong)..])
        {
            hash = Mix(hash ^ BinaryPrimitives.ReadUInt64LittleEndian(rest));
        }

        return Finish(Mix(Mix(hash ^ BinaryPrimitives.ReadUInt64LittleEndian(utf8[^sizeof(ulong)..]))));
    }

    // Fibonacci hashing. The high half of the product depends on every bit, so it is brought down.
    private static ulong Mix(ulong bits) => BitOperations.RotateLeft(bits * 0x9E37_79B9_7F4A_7C15, 32);

    // The top bit keeps it from looking like a slot that was never used.
    private static uint Finish(ulong hash) => (uint)hash | 0x8000_0000;

    /// <summary>Moves the nodes to a table that they fill by half at most. Readers may go on in the old one.</summary>
    private void Rehash()
    {
        _used = _count;
        var slots = new Slot[BitOperations.RoundUpToPowerOf2((uint)Math.Max(LeastSlots, 2 * _used))];
        foreach (Slot slot in _slots)
        {
            if (slot.Node is not null)
            {
                int place = Wrap(slot.Hash, slots);
                while (slots[place].Hash != NeverUsed)
                {
                    place = Wrap((uint)place + 1, slots);
                }

                slots[place] = slot;
            }
        }

        _slots = slots;
    }

    // The node is written before the hash, and read after it.
    private struct Slot
    {
        public volatile Node? Node;
        public volatile uint Hash;
    }
}
