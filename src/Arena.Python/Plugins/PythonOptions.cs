using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Arena.Hosting;

namespace Arena.Python;

internal sealed class PythonOptions : IProgram, IWorkerLauncher, IReusesProcess
{
    private readonly Dictionary<(string Path, DateTime Written), string> fileHashes = [];

    [Option("The learner's file.")]
    public FileInfo? File { get; init; }

    [Option("The program that runs it; by default ARENA_PYTHON, or the Python on PATH.")]
    public string Interpreter { get; init; } = Python.Interpreter.DefaultProgram;

    [Option("Run the file without the package arena, as command: [INTERPRETER, FILE] does.")]
    public bool Bare { get; init; }

    [Option("Whether reset returns the state alone, and step four values; by default, as the script expects.")]
    public bool? OldStep { get; init; }

    [Option("Give a script rewards from 0 to 1, in place of minus the cost.")]
    public bool UnitRewards { get; init; }

    [Option("The learner's own options.")]
    public IReadOnlyDictionary<string, string> Own { get; init; } = new Dictionary<string, string>();

    public IEnumerable<FileInfo> OtherFiles => Bare && new CommandLine([Interpreter], Environment.CurrentDirectory)
        .FindProgram() is { } program ? [new(program), .. Handshake.Files] : Handshake.Files;

    public IReadOnlyDictionary<string, string> Versions => Handshake.Versions;

    public IReadOnlyDictionary<string, string> TuningRanges => Handshake.Ranges;

    public IReadOnlyDictionary<string, Type> OtherKeyTypes => Handshake.Types;

    public IReadOnlyDictionary<string, string> Defaults => Handshake.Defaults;

    public bool UsesFeatures => Handshake.Get<bool>("usesFeatures");

    public bool HasOwnWorker => !Bare;

    public bool ReusesProcess => true;

    private Handshake Handshake => field ??= Handshake.Of(Start(Settings));

    /// <summary>What the package arena is told of a learner.</summary>
    private Dictionary<string, object?> Settings =>
        new() { ["file"] = File!.FullName, ["options"] = Own, ["oldStep"] = OldStep, ["unitRewards"] = UnitRewards };

    /// <summary>With these, a process plays runs without first loading the file to see what it is.</summary>
    private Dictionary<string, object?> SettingsToPlay => new(Settings) { ["found"] = Handshake.Get<object>("found") };

    /// <summary>Starts a process that plays runs over pipes.</summary>
    public ChildProcess Start() => Start(Bare ? Settings : SettingsToPlay);

    public ProcessStartInfo Launch(string pipeName, string dotnetFolder, IEnumerable<string> assemblyArguments)
    {
        var worker = new { learner = SettingsToPlay, pipe = pipeName, dotnetFolder, assemblyArguments };
        return new(Interpreter, ["-B", Python.Interpreter.Package, "worker", JsonSerializer.Serialize(worker)])
        {
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
    }

    public string FallbackWarning(string agent) =>
        $"The interpreter of {agent} cannot load .NET, so it plays over pipes: more slowly, and with its results keyed "
        + "only by what it loads before it plays. See docs/reference/python-learners.md.";

    /// <summary>
    /// python/arena/_loading/files.py names the inputs. A dollar sign marks a variable, and a dot and a slash a path
    /// from the current folder. Any other is a path from the learner's folder.
    /// </summary>
    public string HashOfInput(string name)
    {
        if (name.StartsWith('$'))
        {
            return Environment.GetEnvironmentVariable(name[1..]) is { } value ? Fingerprint.OfText(value) : "unset";
        }

        var path = PathOfInput(name);
        var version = (path, System.IO.File.GetLastWriteTimeUtc(path));
        if (!fileHashes.TryGetValue(version, out var hash))
        {
            hash = Fingerprint.OfFile(path);
            fileHashes[version] = hash;
        }

        return hash;
    }

    public string PathOfInput(string name) =>
        Path.GetFullPath(name, name is ['.', '/', ..] ? Environment.CurrentDirectory : File!.DirectoryName!);

    public IEnumerable<(string Key, string Message)> Validate()
    {
        if (File is null)
        {
            return [(SourceFiles.FileKey, "it must name the learner's file.")];
        }

        return Bare ? Handshake.FaultsOf(Own, File.Name) : Handshake.Faults;
    }

    public IEnumerable<(string Key, string Reason)> Unused()
    {
        const string Reason = "it is only for a script that steps an environment";
        return File is null || Handshake.Get<bool>("isScript") ? [] : [("oldStep", Reason), ("unitRewards", Reason)];
    }

    private ChildProcess Start(Dictionary<string, object?> settings) => Bare
        ? Python.Interpreter.OfFile(Interpreter, File!.FullName)
        : Python.Interpreter.OfPackage(Interpreter, "learner", settings);
}
