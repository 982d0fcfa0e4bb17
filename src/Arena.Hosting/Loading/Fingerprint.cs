using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace Arena.Hosting;

/// <summary>A hash of content, the same in every process.</summary>
internal sealed class Fingerprint : IDisposable
{
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    public static string Of(params IEnumerable<string> parts)
    {
        using var fingerprint = new Fingerprint();
        foreach (var part in parts)
        {
            fingerprint.Add<byte>(Encoding.UTF8.GetBytes(part));
        }

        return fingerprint.Finish();
    }

    /// <summary>Depends on what the files hold, not on where they lie.</summary>
    public static string OfFiles(IEnumerable<string> paths) => Of(paths.Select(path =>
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(file));
    }));

    /// <summary>Adds the length too, so that parts cannot run into each other.</summary>
    public void Add<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        hash.AppendData(MemoryMarshal.AsBytes([values.Length]));
        hash.AppendData(MemoryMarshal.AsBytes(values));
    }

    public string Finish() => Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 16);

    public void Dispose() => hash.Dispose();
}
