using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace Arena.Hosting;

/// <summary>A hash of content, the same in every process.</summary>
internal sealed class Fingerprint : IDisposable
{
    /// <summary>128 bits, at which a collision by chance is out of the question.</summary>
    private const int Bytes = 16;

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

    /// <summary>The hash of a file that holds this text in UTF-8.</summary>
    public static string OfText(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, Bytes);

    /// <summary>Depends on what the files hold, not on where they lie.</summary>
    public static string OfFiles(IEnumerable<string> paths) => Of(paths.Select(OfFile));

    /// <summary>
    /// A file that is missing or cannot be read has a hash of its own, as no plugin can read it either.
    /// </summary>
    public static string OfFile(string path)
    {
        try
        {
            using var file =
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return Convert.ToHexStringLower(SHA256.HashData(file), 0, Bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "unreadable";
        }
    }

    /// <summary>Adds the length too, so that parts cannot run into each other.</summary>
    public void Add<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        hash.AppendData(MemoryMarshal.AsBytes([values.Length]));
        hash.AppendData(MemoryMarshal.AsBytes(values));
    }

    public string Finish() => Convert.ToHexStringLower(hash.GetHashAndReset(), 0, Bytes);

    public void Dispose() => hash.Dispose();
}
