using System.IO.Compression;

namespace Arena.Models.Text;

/// <summary>Unpacks gzip files, and sees through the .gz at the end of their names.</summary>
internal static class Gzip
{
    public const string Suffix = ".gz";

    /// <summary>Large enough that inflating, and not the calls, takes the time.</summary>
    private const int BufferBytes = 1 << 18;

    private static ReadOnlySpan<byte> EndMark => "the end of the packed file"u8;

    public static bool IsNamed(string path) => path.EndsWith(Suffix, StringComparison.OrdinalIgnoreCase);

    public static string WithoutSuffix(string path) => IsNamed(path) ? path[..^Suffix.Length] : path;

    /// <summary>The extension that picks the format, in capitals: ".CSV" for both m.csv and m.csv.gz.</summary>
    public static string FormatOf(string path) => Path.GetExtension(WithoutSuffix(path)).ToUpperInvariant();

    public static bool IsPacked(ReadOnlySpan<byte> bytes) => bytes is [0x1F, 0x8B, ..];

    /// <summary>The content, or null if it is longer than the limit. It is measured before any is kept.</summary>
    public static byte[]? Unpack(byte[] packed, long maxBytes, string path)
    {
        // GZipStream ends without a word where a file is cut short. A mark packed after the file comes out only if
        // the file is whole.
        using var marked = new MemoryStream();
        marked.Write(packed);
        using (var packer = new GZipStream(marked, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(EndMark);
        }

        try
        {
            var length = Measure(marked, maxBytes + EndMark.Length) - EndMark.Length;
            if (length > maxBytes)
            {
                return null;
            }

            var content = new byte[Math.Max(length, 0)];
            var end = new byte[EndMark.Length];
            using var stream = Rewound(marked);
            stream.ReadExactly(content);
            stream.ReadExactly(end);
            return EndMark.SequenceEqual(end) ? content : throw Damaged(path);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Damaged(path);
        }
    }

    private static InputException Damaged(string path) =>
        new($"{path}: the gzip file is damaged or cut short. Copy or pack it again.");

    /// <summary>Counts the unpacked bytes, and stops once they pass the limit.</summary>
    private static long Measure(MemoryStream packed, long maxBytes)
    {
        using var stream = Rewound(packed);
        var buffer = new byte[BufferBytes];
        var length = 0L;
        while (length <= maxBytes && stream.Read(buffer) is > 0 and var count)
        {
            length += count;
        }

        return length;
    }

    private static GZipStream Rewound(MemoryStream packed)
    {
        packed.Position = 0;
        return new(packed, CompressionMode.Decompress, leaveOpen: true);
    }
}
