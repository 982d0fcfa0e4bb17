using System.Text.Json;
using Arena.Hosting;
using Arena.Results;

namespace Arena.Tools.Sharing;

/// <summary>What an archive says of itself, for people and for arena verify. Its keys are part of the format.</summary>
internal sealed record ArchiveIndex
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
    };

    public required string ArenaVersion { get; init; }

    public required string Platform { get; init; }

    public required string Command { get; init; }

    /// <summary>The entry of the folder in which that command was given.</summary>
    public required string WorkingFolder { get; init; }

    /// <summary>Folders of the archive that were on PYTHONPATH.</summary>
    public required IReadOnlyList<string> PythonPath { get; init; }

    public required IReadOnlyList<IndexedEntry> Agents { get; init; }

    public required IReadOnlyList<IndexedEntry> Environments { get; init; }

    /// <summary>The hash of each other entry, by its name.</summary>
    public required IReadOnlyDictionary<string, string> Hashes { get; init; }

    public static ArchiveIndex Read(Archive archive, string path)
    {
        try
        {
            var text = File.ReadAllText(Path.Combine(archive.Folder, Archive.IndexName));
            var index = JsonSerializer.Deserialize<ArchiveIndex>(text, Json) ?? throw new JsonException();
            string?[] names = [index.WorkingFolder, .. index.PythonPath, .. index.Hashes.Keys];
            return Array.TrueForAll(names, name => name is not null && Archive.StaysInside(name))
                ? index
                : throw new InputException($"{path}: its {Archive.IndexName} names a place outside the archive.");
        }
        catch (Exception error) when (error is JsonException or FileNotFoundException)
        {
            throw new InputException($"{path} is damaged: its {Archive.IndexName} is missing, or cannot be read.");
        }
    }

    /// <summary>The entries that are not what they were when the archive was written.</summary>
    public IEnumerable<string> AlteredIn(Archive archive) =>
        Hashes.Where(file => Fingerprint.OfFile(Path.Combine(archive.Folder, file.Key)) != file.Value)
            .Select(file => file.Key);

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, Json);
}

/// <summary>An agent or an environment with every option, defaults included.</summary>
internal sealed record IndexedEntry(
    string Name, string Use, IReadOnlyDictionary<string, string> Options, IReadOnlyDictionary<string, string>? Versions)
{
    public static IndexedEntry Of(EntryRecord entry) => new(entry.Name, entry.Use, entry.AllOptions, entry.Versions);
}
