using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using OpcBridge.Ua.Generated;

namespace OpcBridge.Ua.Encoding;

/// <summary>
/// A scalar, array or matrix of any built-in type (Part 6, 5.1.9). Values convert to it implicitly, and each <c>As</c> method gives
/// one back or throws Bad_TypeMismatch. Numbers, times and status codes are held without boxing. An array is not copied:
/// do not change it afterwards.
/// </summary>
public readonly struct Variant : IEquatable<Variant>
{
    internal Variant(BuiltInType type, long bits, object? reference = null, bool isArray = false)
    {
        Type = type;
        Bits = bits;
        Reference = reference;
        IsArray = isArray;
    }

    /// <summary>No value.</summary>
    public static Variant Null => default;

    /// <summary>The type of the scalar, or of each element.</summary>
    public BuiltInType Type { get; }

    /// <summary>Whether it is an array or a matrix.</summary>
    public bool IsArray { get; }

    /// <summary>Whether there is no value. A null string or a null array still has its type, and is not this.</summary>
    public bool IsNull => Type == BuiltInType.Null;

    /// <summary>The length of each dimension of a matrix; null for anything else.</summary>
    public IReadOnlyList<int>? Dimensions => (Reference as Matrix)?.Dimensions;

    internal long Bits { get; }

    internal object? Reference { get; }

    public static implicit operator Variant(bool value) => new(BuiltInType.Boolean, value ? 1 : 0);
    public static implicit operator Variant(sbyte value) => new(BuiltInType.SByte, value);
    public static implicit operator Variant(byte value) => new(BuiltInType.Byte, value);
    public static implicit operator Variant(short value) => new(BuiltInType.Int16, value);
    public static implicit operator Variant(ushort value) => new(BuiltInType.UInt16, value);
    public static implicit operator Variant(int value) => new(BuiltInType.Int32, value);
    public static implicit operator Variant(uint value) => new(BuiltInType.UInt32, value);
    public static implicit operator Variant(long value) => new(BuiltInType.Int64, value);
    public static implicit operator Variant(ulong value) => new(BuiltInType.UInt64, (long)value);
    public static implicit operator Variant(float value) => new(BuiltInType.Float, BitConverter.SingleToInt32Bits(value));
    public static implicit operator Variant(double value) => new(BuiltInType.Double, BitConverter.DoubleToInt64Bits(value));
    public static implicit operator Variant(DateTime value) => new(BuiltInType.DateTime, UaTime.ToWire(value));
    public static implicit operator Variant(StatusCode value) => new(BuiltInType.StatusCode, value.Value);
    public static implicit operator Variant(string? value) => new(BuiltInType.String, 0, value);
    public static implicit operator Variant(byte[]? value) => new(BuiltInType.ByteString, 0, value);
    public static implicit operator Variant(Guid value) => new(BuiltInType.Guid, 0, value);
    public static implicit operator Variant(ExpandedNodeId value) => new(BuiltInType.ExpandedNodeId, 0, value);
    public static implicit operator Variant(ExtensionObject value) => new(BuiltInType.ExtensionObject, 0, value);
    public static implicit operator Variant(QualifiedName value) => new(BuiltInType.QualifiedName, value.NamespaceIndex, value.Name);

    public static implicit operator Variant(NodeId value) =>
        new(BuiltInType.NodeId, ((long)value.NamespaceIndex << 32) | value.Number, value.Identifier);

    public static implicit operator Variant(LocalizedText value) =>
        new(BuiltInType.LocalizedText, 0, value.Locale is null ? value.Text : (object)value);

    public static implicit operator Variant(bool[]? values) => FromArray(BuiltInType.Boolean, values);
    public static implicit operator Variant(sbyte[]? values) => FromArray(BuiltInType.SByte, values);
    public static implicit operator Variant(short[]? values) => FromArray(BuiltInType.Int16, values);
    public static implicit operator Variant(ushort[]? values) => FromArray(BuiltInType.UInt16, values);
    public static implicit operator Variant(int[]? values) => FromArray(BuiltInType.Int32, values);
    public static implicit operator Variant(uint[]? values) => FromArray(BuiltInType.UInt32, values);
    public static implicit operator Variant(long[]? values) => FromArray(BuiltInType.Int64, values);
    public static implicit operator Variant(ulong[]? values) => FromArray(BuiltInType.UInt64, values);
    public static implicit operator Variant(float[]? values) => FromArray(BuiltInType.Float, values);
    public static implicit operator Variant(double[]? values) => FromArray(BuiltInType.Double, values);
    public static implicit operator Variant(DateTime[]? values) => FromArray(BuiltInType.DateTime, values);
    public static implicit operator Variant(StatusCode[]? values) => FromArray(BuiltInType.StatusCode, values);
    public static implicit operator Variant(string?[]? values) => FromArray(BuiltInType.String, values);
    public static implicit operator Variant(NodeId[]? values) => FromArray(BuiltInType.NodeId, values);
    public static implicit operator Variant(QualifiedName[]? values) => FromArray(BuiltInType.QualifiedName, values);
    public static implicit operator Variant(LocalizedText[]? values) => FromArray(BuiltInType.LocalizedText, values);
    public static implicit operator Variant(ExtensionObject[]? values) => FromArray(BuiltInType.ExtensionObject, values);

    public static bool operator ==(Variant left, Variant right) => left.Equals(right);
    public static bool operator !=(Variant left, Variant right) => !left.Equals(right);

    /// <summary>A structure, as it is now.</summary>
    public static Variant From(IStructure structure) => ExtensionObject.From(structure);

    /// <summary>An array of structures, as they are now.</summary>
    public static Variant From(IEnumerable<IStructure> structures) => structures.Select(ExtensionObject.From).ToArray();

    /// <summary>An array, or with <paramref name="dimensions"/> a matrix whose last index varies fastest.</summary>
    /// <exception cref="ArgumentException">The elements are not of that type, or do not fill those dimensions.</exception>
    public static Variant FromArray(BuiltInType type, Array? elements, int[]? dimensions = null)
    {
        if (!ArrayCodec.Holds(type, elements))
        {
            throw new ArgumentException($"A {elements?.GetType().Name} is no array of {type}.", nameof(elements));
        }

        if (dimensions is null)
        {
            return new(type, 0, elements, isArray: true);
        }

        return elements is not null && Matrix.Fills(elements.Length, dimensions)
            ? new(type, 0, dimensions.Length == 1 ? elements : new Matrix(elements, dimensions), isArray: true)
            : throw new ArgumentException("The dimensions do not multiply to the number of elements.", nameof(dimensions));
    }

    public bool AsBoolean() => BitsOf(BuiltInType.Boolean) != 0;
    public sbyte AsSByte() => (sbyte)BitsOf(BuiltInType.SByte);
    public byte AsByte() => (byte)BitsOf(BuiltInType.Byte);
    public short AsInt16() => (short)BitsOf(BuiltInType.Int16);
    public ushort AsUInt16() => (ushort)BitsOf(BuiltInType.UInt16);
    public int AsInt32() => (int)BitsOf(BuiltInType.Int32);
    public uint AsUInt32() => (uint)BitsOf(BuiltInType.UInt32);
    public long AsInt64() => BitsOf(BuiltInType.Int64);
    public ulong AsUInt64() => (ulong)BitsOf(BuiltInType.UInt64);
    public float AsFloat() => BitConverter.Int32BitsToSingle((int)BitsOf(BuiltInType.Float));
    public double AsDouble() => BitConverter.Int64BitsToDouble(BitsOf(BuiltInType.Double));
    public DateTime AsDateTime() => UaTime.FromWire(BitsOf(BuiltInType.DateTime));
    public StatusCode AsStatusCode() => new((uint)BitsOf(BuiltInType.StatusCode));
    public string? AsString() => (string?)ReferenceOf(Type == BuiltInType.XmlElement ? Type : BuiltInType.String);
    public byte[]? AsByteString() => (byte[]?)ReferenceOf(BuiltInType.ByteString);
    public Guid AsGuid() => (Guid)ReferenceOf(BuiltInType.Guid)!;
    public NodeId AsNodeId() => new((ushort)(Bits >> 32), (uint)Bits, ReferenceOf(BuiltInType.NodeId));
    public ExpandedNodeId AsExpandedNodeId() => (ExpandedNodeId)ReferenceOf(BuiltInType.ExpandedNodeId)!;
    public QualifiedName AsQualifiedName() => new((ushort)Bits, (string?)ReferenceOf(BuiltInType.QualifiedName));
    public LocalizedText AsLocalizedText() => ReferenceOf(BuiltInType.LocalizedText) as LocalizedText? ?? new((string?)Reference);
    public ExtensionObject AsExtensionObject() => (ExtensionObject)ReferenceOf(BuiltInType.ExtensionObject)!;

    /// <summary>The elements of an array or matrix, in one dimension; null for a null array.</summary>
    public Array? AsArray() => IsArray ? (Reference as Matrix)?.Elements ?? (Array?)Reference : throw Mismatch("an array");

    /// <summary>The value of a scalar of any numeric type. A 64-bit integer may be rounded.</summary>
    public bool TryGetNumber(out double number)
    {
        bool isNumber = !IsArray && Type is >= BuiltInType.SByte and <= BuiltInType.Double;
        number = !isNumber ? 0 : Type switch
        {
            BuiltInType.Double => AsDouble(),
            BuiltInType.Float => AsFloat(),
            BuiltInType.UInt64 => (double)AsUInt64(),
            _ => Bits,
        };
        return isNumber;
    }

    /// <summary>The scalar boxed, or the elements of an array.</summary>
    public object? ToObject() => IsArray ? AsArray() : Type switch
    {
        BuiltInType.Boolean => AsBoolean(),
        BuiltInType.SByte => AsSByte(),
        BuiltInType.Byte => AsByte(),
        BuiltInType.Int16 => AsInt16(),
        BuiltInType.UInt16 => AsUInt16(),
        BuiltInType.Int32 => AsInt32(),
        BuiltInType.UInt32 => AsUInt32(),
        BuiltInType.Int64 => AsInt64(),
        BuiltInType.UInt64 => AsUInt64(),
        BuiltInType.Float => AsFloat(),
        BuiltInType.Double => AsDouble(),
        BuiltInType.DateTime => AsDateTime(),
        BuiltInType.StatusCode => AsStatusCode(),
        BuiltInType.NodeId => AsNodeId(),
        BuiltInType.QualifiedName => AsQualifiedName(),
        BuiltInType.LocalizedText => AsLocalizedText(),
        _ => Reference,
    };

    /// <summary>Whether type, shape and contents are the same. A NaN equals itself, so that it does not count as a change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(Variant other) =>
        Bits == other.Bits && Type == other.Type && IsArray == other.IsArray
        && (ReferenceEquals(Reference, other.Reference) || AreAlike(Reference, other.Reference));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Variant other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Type, Bits, Reference as string);

    /// <summary>The value as text for a log.</summary>
    public override string ToString() => Format(ToObject());

    private static bool AreAlike(object? left, object? right) => StructuralComparisons.StructuralEqualityComparer.Equals(left, right);

    private static string Format(object? value) => value switch
    {
        null => "null",
        Array elements => $"[{string.Join(", ", elements.Cast<object?>().Select(Format))}]",
        DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
        _ => string.Create(CultureInfo.InvariantCulture, $"{value}"),
    };

    private long BitsOf(BuiltInType type) => Type == type && !IsArray ? Bits : throw Mismatch(type);

    private object? ReferenceOf(BuiltInType type) => Type == type && !IsArray ? Reference : throw Mismatch(type);

    private UaException Mismatch(object wanted) =>
        new(StatusCodes.BadTypeMismatch, $"expected {wanted}, found {Type}{(IsArray ? "[]" : "")}");
}
