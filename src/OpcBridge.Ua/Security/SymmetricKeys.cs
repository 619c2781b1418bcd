using System.Security.Cryptography;

namespace OpcBridge.Ua.Security;

/// <summary>One direction's keys under one security token: HMAC-SHA256 and AES-CBC, working in the caller's buffer.</summary>
/// <remarks>For one thread at a time.</remarks>
internal sealed class SymmetricKeys : IDisposable
{
    public const int SignatureLength = HMACSHA256.HashSizeInBytes;
    public const int BlockLength = 16;

    private const int SigningKeyLength = 32;

    private readonly IncrementalHash _signer;
    private readonly byte[] _initializationVector;
    private readonly Aes _aes = Aes.Create();

    private SymmetricKeys(ReadOnlySpan<byte> material)
    {
        _signer = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, material[..SigningKeyLength]);
        _aes.SetKey(material[SigningKeyLength..^BlockLength]);
        _initializationVector = material[^BlockLength..].ToArray();
    }

    public static SymmetricKeys Derive(ReadOnlySpan<byte> secret, ReadOnlySpan<byte> seed, int aesKeyLength)
    {
        Span<byte> material = stackalloc byte[SigningKeyLength + aesKeyLength + BlockLength];
        Expand(secret, seed, material);
        var keys = new SymmetricKeys(material);
        CryptographicOperations.ZeroMemory(material);
        return keys;
    }

    public void Sign(ReadOnlySpan<byte> data, Span<byte> signature)
    {
        _signer.AppendData(data);
        _signer.GetHashAndReset(signature);
    }

    public bool Verify(ReadOnlySpan<byte> data, ReadOnlySpan<byte> signature)
    {
        Span<byte> expected = stackalloc byte[SignatureLength];
        Sign(data, expected);
        return CryptographicOperations.FixedTimeEquals(expected, signature);
    }

    /// <summary>Encrypts whole blocks in place. Every chunk starts from the same derived vector (Part 6 6.7.5).</summary>
    public void Encrypt(Span<byte> data) => _aes.EncryptCbc(data, _initializationVector, data, PaddingMode.None);

    /// <summary>Decrypts in place; false if the data is not a whole number of blocks.</summary>
    public bool TryDecrypt(Span<byte> data) =>
        data.Length % BlockLength == 0 && _aes.TryDecryptCbc(data, _initializationVector, data, out _, PaddingMode.None);

    public void Dispose()
    {
        _signer.Dispose();
        _aes.Dispose();
    }

    // P_SHA256 of RFC 5246 section 5. The class library has it only inside its Diffie-Hellman key agreement.
    private static void Expand(ReadOnlySpan<byte> secret, ReadOnlySpan<byte> seed, Span<byte> output)
    {
        var link = HMACSHA256.HashData(secret, seed);
        for (var written = 0; written < output.Length; written += link.Length)
        {
            byte[] input = [.. link, .. seed];
            var block = HMACSHA256.HashData(secret, input);
            block.AsSpan(0, Math.Min(block.Length, output.Length - written)).CopyTo(output[written..]);
            CryptographicOperations.ZeroMemory(block);
            link = HMACSHA256.HashData(secret, link);
        }
    }
}
