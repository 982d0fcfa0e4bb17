using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;

namespace Arena.Results;

/// <summary>
/// A file that arena pack wrote. It is other people's input, so its size is bounded, and no entry may leave the folder
/// into which it is unpacked. That folder is temporary, and goes when this is disposed.
/// </summary>
internal sealed class Archive : IDisposable
{
    /// <summary>Holds the code and the models.</summary>
    public const string FilesFolder = "files";

    public const string IndexName = "arena.json";

    /// <summary>Some thirty times the store of the largest preset.</summary>
    public const long MaxBytes = 2L << 30;

    public const int MaxEntries = 20_000;

    /// <summary>The bits of a Unix mode that let its owner run a file.</summary>
    private const int OwnerMayRun = 0x40 << 16;

    private readonly string path;

    /// <param name="path">The archive.</param>
    /// <param name="withFiles">Whether to unpack the code and the models too.</param>
    public Archive(string path, bool withFiles)
    {
        this.path = path;
        Folder = Directory.CreateTempSubdirectory("arena-archive-").FullName;
        try
        {
            using var zip = ZipFile.OpenRead(path);
            Check(zip);
            foreach (var entry in zip.Entries.Where(entry => entry.Name.Length > 0))
            {
                if (withFiles || entry.FullName is ResultStore.FileName or IndexName)
                {
                    Unpack(entry);
                }
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException or InputException
            or NotSupportedException or ArgumentException)
        {
            Dispose();
            throw error as InputException
                ?? new InputException($"{path} is damaged, or is no archive of arena pack: {error.Message}");
        }
    }

    public string Folder { get; }

    /// <summary>Any file is taken for one, but for a store itself.</summary>
    public static bool IsOne(string path) => File.Exists(path) && Path.GetFileName(path) != ResultStore.FileName;

    /// <summary>Whether a name from an archive leads to a place within the folder from which it starts.</summary>
    public static bool StaysInside(string name) =>
        !Path.IsPathRooted(name) && !name.AsSpan().ContainsAny('\\', ':', '\0') && !name.Split('/').Contains("..");

    /// <summary>Throws unless the store has the hash that it was packed with.</summary>
    public void CheckStore()
    {
        using var store = File.OpenRead(Path.Combine(Folder, ResultStore.FileName));
        var hash = Convert.ToHexStringLower(SHA256.HashData(store));
        if (PackedHash() is not { Length: > 0 } packed || !hash.StartsWith(packed, StringComparison.Ordinal))
        {
            throw new InputException(
                $"{path} has been altered since it was packed: {IndexName} does not have the hash of its "
                + $"{ResultStore.FileName}. arena verify names what differs.");
        }
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private string? PackedHash()
    {
        try
        {
            using var index = JsonDocument.Parse(File.ReadAllText(Path.Combine(Folder, IndexName)));
            return index.RootElement.GetProperty("hashes").GetProperty(ResultStore.FileName).GetString();
        }
        catch (Exception error)
            when (error is JsonException or FileNotFoundException or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }

    private void Check(ZipArchive zip)
    {
        if (zip.Entries.Count > MaxEntries || zip.Entries.Sum(entry => (double)(ulong)entry.Length) > MaxBytes)
        {
            throw new InputException(
                $"{path} is too large: an archive may hold at most {MaxEntries} files, and {MaxBytes >> 30} GB.");
        }

        if (zip.Entries.FirstOrDefault(entry => !StaysInside(entry.FullName)) is { } stray)
        {
            throw new InputException($"{path} has the entry \"{stray.FullName}\", which leads out of its folder.");
        }

        if (zip.GetEntry(ResultStore.FileName) is null)
        {
            throw new InputException($"{path} holds no {ResultStore.FileName}, so it is no archive of arena pack.");
        }
    }

    /// <summary>Every entry becomes a plain file, so that no link leads a later one elsewhere.</summary>
    private void Unpack(ZipArchiveEntry entry)
    {
        var target = Path.Combine(Folder, entry.FullName);
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        using var source = entry.Open();
        using var file = new FileStream(target, FileMode.CreateNew);
        var buffer = new byte[1 << 16];
        while (source.Read(buffer) is > 0 and var count)
        {
            file.Write(buffer, 0, file.Position + count <= entry.Length
                ? count
                : throw new InvalidDataException($"{entry.FullName} is longer than it says."));
        }

        if (!OperatingSystem.IsWindows() && (entry.ExternalAttributes & OwnerMayRun) != 0)
        {
            File.SetUnixFileMode(target, File.GetUnixFileMode(target) | UnixFileMode.UserExecute);
        }
    }
}
