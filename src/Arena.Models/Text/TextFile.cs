using System.Text;

namespace Arena.Models.Text;

/// <summary>The one place where a user's file becomes text.</summary>
public static class TextFile
{
    /// <summary>A string cannot hold much more than a billion characters.</summary>
    private const long MaxBytes = 1_000_000_000;

    /// <summary>Large enough that a file is read in few calls.</summary>
    private const int BufferLength = 1 << 15;

    /// <summary>
    /// Reads a file in UTF-8, UTF-16 or, with a warning, Windows-1252, and turns every line ending into '\n'.
    /// A gzip file is unpacked first.
    /// </summary>
    /// <exception cref="InputException">The file is missing, unreadable, larger than 1 GB or no text.</exception>
    public static string Read(string path, IWarnings warnings)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(warnings);
        return Decode(ReadBytes(path), path, warnings);
    }

    /// <summary>The text of <see cref="Read"/>. A UTF-8 file is decoded as it is read, to save memory.</summary>
    internal static TextReader Open(string path, IWarnings warnings)
    {
        try
        {
            // A pipe has no length, and can be read only once.
            if (new FileInfo(path).Length is > 0 and <= MaxBytes && IsUtf8Text(File.OpenRead(path)))
            {
                return Decoding(File.OpenRead(path));
            }
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            throw Unreadable(path, error);
        }

        var bytes = ReadBytes(path);
        return IsUtf8Text(new MemoryStream(bytes))
            ? Decoding(new MemoryStream(bytes))
            : new StringReader(Decode(bytes, path, warnings));
    }

    /// <summary>The content of a file, unpacked if it is gzip.</summary>
    internal static byte[] ReadBytes(string path)
    {
        byte[] bytes;
        try
        {
            bytes =
                new FileInfo(path).Length <= MaxBytes
                    ? File.ReadAllBytes(path)
                    : throw new InputException($"{path}: the file is larger than the limit of 1 GB.");
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            throw Unreadable(path, error);
        }

        return !Gzip.IsPacked(bytes) ? bytes : Gzip.Unpack(bytes, MaxBytes, path)
            ?? throw new InputException($"{path}: unpacked, the file is larger than the limit of 1 GB.");
    }

    private static bool IsUnreadable(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentException;

    private static InputException Unreadable(string path, Exception error) =>
        new($"{path}: {(File.Exists(path) ? error.Message : "there is no such file.")}");

    private static LineEndReader Decoding(Stream utf8) =>
        new(new StreamReader(utf8, Encoding.UTF8, detectEncodingFromByteOrderMarks: false, BufferLength));

    /// <summary>Reads the stream to its first fault or its end, and closes it.</summary>
    private static bool IsUtf8Text(Stream stream)
    {
        var strict = new UTF8Encoding(false, throwOnInvalidBytes: true);
        using var reader = new StreamReader(stream, strict, detectEncodingFromByteOrderMarks: false, BufferLength);
        var buffer = new char[BufferLength];
        try
        {
            while (reader.Read(buffer) is > 0 and var count)
            {
                if (buffer.AsSpan(0, count).Contains('\0'))
                {
                    return false;
                }
            }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    private static string Decode(byte[] bytes, string path, IWarnings warnings)
    {
        // A byte-order mark decides. Without one, UTF-16 shows in the zero half of its first character.
        var assumed = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => new UTF8Encoding(false, throwOnInvalidBytes: true),
        };
        string text;
        try
        {
            using var reader = new StreamReader(
                new MemoryStream(bytes),
                assumed,
                detectEncodingFromByteOrderMarks: true
            );
            text = reader.ReadToEnd();
        }
        catch (DecoderFallbackException)
        {
            warnings.Warn($"{path} is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.");
            text = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
        }

        return text.Contains('\0')
            ? throw new InputException($"{path}: this is no text file.")
            : text.TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');
    }
}
