using System.Text;

namespace Arena.Models.Text;

/// <summary>The one place where a user's file becomes text.</summary>
public static class TextFile
{
    /// <summary>A string cannot hold much more than a billion characters.</summary>
    private const long MostBytes = 1_000_000_000;

    /// <summary>
    /// Reads a file in UTF-8, UTF-16 or, with a warning, Windows-1252, and turns every line ending into '\n'.
    /// </summary>
    /// <exception cref="InputException">The file is missing, unreadable, larger than 1 GB or no text.</exception>
    public static string Read(string path, IWarnings warnings)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(warnings);
        byte[] bytes;
        try
        {
            bytes =
                new FileInfo(path).Length <= MostBytes
                    ? File.ReadAllBytes(path)
                    : throw new InputException($"{path}: the file is larger than the limit of 1 GB.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: {(File.Exists(path) ? error.Message : "there is no such file.")}");
        }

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
