using System.IO.Compression;
using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments;
using Arena.Tournaments.Replaying;

namespace Arena.Tools.Sharing;

/// <summary>Writes one tournament as an archive. The current folder must be the one in which it was played.</summary>
internal sealed class Packer
{
    private readonly StoredTournament stored;
    private readonly string here = Environment.CurrentDirectory;
    private readonly string tournamentFolder;
    private readonly List<string> pythonPath;
    private readonly PathMap map;

    /// <param name="stored">The tournament.</param>
    /// <param name="settings">Where to find plugins, and where warnings go.</param>
    /// <param name="withCode">Whether to pack the user's code and models too.</param>
    public Packer(StoredTournament stored, RunSettings settings, bool withCode)
    {
        this.stored = stored;
        tournamentFolder = here;
        if (withCode)
        {
            using var plan = new StoredPlan(stored, stored.Manifest.Pairings, settings, TextWriter.Null);
            Files = UsersFiles.Of(stored, plan);
            tournamentFolder = plan.Spec.Folder;
        }

        pythonPath =
        [
            .. from folder in (Environment.GetEnvironmentVariable("PYTHONPATH") ?? "").Split(Path.PathSeparator)
               where folder.Length > 0
               let full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))
               where Files.Exists(file => file.StartsWith(full + Path.DirectorySeparatorChar, StringComparison.Ordinal))
               select full,
        ];
        map = new([here, tournamentFolder, .. pythonPath, .. Files.Select(file => Path.GetDirectoryName(file)!)]);
    }

    /// <summary>The full paths of the code and the models.</summary>
    public List<string> Files { get; } = [];

    /// <summary>The names of the Python files that hold the absolute path of the working folder.</summary>
    public IEnumerable<string> FilesWithPaths => Files
        .Where(file => file.EndsWith(".py", StringComparison.Ordinal) && Path.GetDirectoryName(here) is not null)
        .Where(file => File.ReadAllText(file).Contains(here, StringComparison.Ordinal))
        .Select(file => Path.GetFileName(file));

    /// <summary>An existing file is replaced only by a whole archive.</summary>
    public void Write(string path)
    {
        var temporary = Directory.CreateTempSubdirectory("arena-pack-");
        try
        {
            var store = Path.Combine(temporary.FullName, ResultStore.FileName);
            var manifest = WriteStore(store);
            var entries = Files.ToDictionary(map.PlaceOf);
            entries[ResultStore.FileName] = store;
            if (entries.Count >= Archive.MaxEntries
                || entries.Values.Sum(file => new FileInfo(file).Length) > Archive.MaxBytes)
            {
                throw new InputException(
                    $"An archive may hold at most {Archive.MaxEntries} files, and {Archive.MaxBytes >> 30} GB.");
            }

            var whole = Path.Combine(temporary.FullName, "whole.zip");
            WriteZip(whole, entries, IndexOf(manifest, entries));
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.Move(whole, path, overwrite: true);
        }
        finally
        {
            temporary.Delete(recursive: true);
        }
    }

    private static void WriteZip(string path, Dictionary<string, string> entries, ArchiveIndex index)
    {
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        foreach (var (name, file) in entries)
        {
            zip.CreateEntryFromFile(file, name);
        }

        using var stream = zip.CreateEntry(Archive.IndexName).Open();
        stream.Write(index.ToBytes());
    }

    private ArchiveIndex IndexOf(Manifest manifest, Dictionary<string, string> entries) => new()
    {
        ArenaVersion = manifest.ArenaVersion,
        Platform = manifest.Platform,
        Command = manifest.Command,
        WorkingFolder = map.PlaceOf(here),
        PythonPath = pythonPath.ConvertAll(map.PlaceOf),
        Agents = [.. manifest.Agents.Select(IndexedEntry.Of)],
        Environments = [.. manifest.Environments.Select(environment => IndexedEntry.Of(environment.Entry))],
        Hashes = entries.ToDictionary(entry => entry.Key, entry => Fingerprint.OfFile(entry.Value)),
    };

    private Manifest WriteStore(string path)
    {
        var planned = stored.Planned;
        var manifest = planned with
        {
            Source = Rewritten(planned.Source),
            Description = Rewritten(planned.Description),
            Command = map.Rewrite(planned.Command, here),
            WorkingFolder = null,
            Agents = [.. planned.Agents.Select(Rewritten)],
            Environments = [.. planned.Environments.Select(record => record with { Entry = Rewritten(record.Entry) })],
            Skipped = [.. planned.Skipped.Select(pair => pair with { Reason = Rewritten(pair.Reason) })],
        };
        using var writer = new ResultWriter(path);
        writer.Begin(manifest, _ => []);
        foreach (var pairing in manifest.Pairings)
        {
            var runs =
                stored.Finished(pairing, withDetail: true).Concat(stored.Failures(pairing, planned.RunsOf(pairing)));
            foreach (var run in runs)
            {
                writer.Add(pairing, run with
                {
                    Result = run.Result with { Cause = Rewritten(run.Result.Cause) },
                    Inputs = InputSet.Of(WithRewrittenKeys(run.Inputs.Inputs.ToDictionary())),
                });
            }
        }

        writer.Commit();
        return manifest;
    }

    private string Rewritten(string text) => text.Length == 0 ? text : map.Rewrite(text, tournamentFolder);

    /// <summary>The interpreter is this machine's, and may be the value of a variable. Its version is kept.</summary>
    private EntryRecord Rewritten(EntryRecord entry) => entry with
    {
        Options = entry.Options.Where(option => option.Key != "interpreter")
            .ToDictionary(option => option.Key, option => Rewritten(option.Value)),
        Defaults = entry.Defaults?.ToDictionary(option => option.Key, option => Rewritten(option.Value)),
        Versions = entry.Versions?.ToDictionary(version => version.Key, version => Rewritten(version.Value)),
        Files = entry.Files is null ? null : WithRewrittenKeys(entry.Files),
    };

    private Dictionary<string, string> WithRewrittenKeys(IReadOnlyDictionary<string, string> hashes) =>
        hashes.Select(file => (Name: Rewritten(file.Key), file.Value)).DistinctBy(file => file.Name).ToDictionary();
}
