using System.Diagnostics;

namespace Arena.Hosting;

/// <summary>A learner that is entered with the key command.</summary>
internal sealed class ProgramAgent(
    Problem problem, ProgramOptions options, RandomSource random, IRunCache cache, IWarnings warnings)
    : PipedAgent(problem, options, random, cache, warnings);

internal sealed class ProgramOptions : IProgram, IReusesProcess
{
    public const string CommandKey = "command";
    public const string FolderKey = "commandFolder";

    [Option("The program and its arguments.")]
    public IReadOnlyList<string> Command { get; init; } = [];

    /// <summary>As a file, it is shown from the tournament's folder, and where it lies keys no run.</summary>
    [Option("The folder in which it runs.")]
    public FileInfo? CommandFolder { get; init; }

    [Option("The learner's own options.")]
    public IReadOnlyDictionary<string, string> Own { get; init; } = new Dictionary<string, string>();

    public IEnumerable<FileInfo> OtherFiles => Words.Files
        .Concat(Handshake.List("files").Select(path => Path.GetFullPath(path, Words.Folder)))
        .Select(path => new FileInfo(path));

    public IReadOnlyDictionary<string, string> Versions => Handshake.Versions;

    public IReadOnlyDictionary<string, string> TuningRanges => Handshake.Ranges;

    public IReadOnlyDictionary<string, Type> OtherKeyTypes => Handshake.Types;

    public IReadOnlyDictionary<string, string> Defaults => Handshake.Defaults;

    public bool UsesFeatures => Handshake.Get<bool>("usesFeatures");

    public bool ReusesProcess => true;

    private CommandLine Words => new(Command, CommandFolder!.FullName);

    private Handshake Handshake => field ??= Handshake.Of(Start());

    public ChildProcess Start() => new(
        new ProcessStartInfo(Words.RequireProgram(), Command.Skip(1)) { WorkingDirectory = Words.Folder },
        isUsersProgram: true,
        "It must be executable, and a script must start with #! or follow the program that runs it.");

    public IEnumerable<(string Key, string Message)> Validate() => Handshake.List("kinds").Length == 0
        ? [(CommandKey, "the program's first message must name what it plays, as in {\"kinds\": [\"tabular\"]}.")]
        : Handshake.FaultsOf(Own, Words.Name);
}
