using Arena.Hosting;
using Arena.Toolkit;

namespace Arena.Python;

/// <summary>What the environments that Python defines have in common.</summary>
internal abstract class PythonEnvironmentOptions : SspEnvironmentOptions, IReusesProcess
{
    [Option("The program that runs it; by default ARENA_PYTHON, or the Python on PATH.")]
    public string Interpreter { get; init; } = Python.Interpreter.DefaultProgram;

    [Option("The environment's own options.")]
    public IReadOnlyDictionary<string, string> Own { get; init; } = new Dictionary<string, string>();

    /// <summary>What python/arena/_problems/survey.py has found.</summary>
    public Handshake Handshake => field ??= Handshake.Of(Start(surveys: true));

    public override IEnumerable<FileInfo> OtherFiles => Handshake.Files;

    public override IReadOnlyDictionary<string, string> Versions => Handshake.Versions;

    public bool ReusesProcess => !Handshake.Get<bool>("tableSaysAll");

    /// <summary>Starts a process that surveys the environment, or one that plays its runs.</summary>
    public abstract ChildProcess Start(bool surveys);

    public override IEnumerable<(string Key, string Message)> Validate() =>
        GiveUp is null || Handshake.Get<bool>("tableSaysAll") || Handshake.Faults.Any()
            ? Handshake.Faults
            : [("giveUp", "it needs an environment with a table P and an initial_state_distrib.")];
}

internal sealed class GymnasiumOptions : PythonEnvironmentOptions
{
    [Option("The id that gymnasium.make takes, such as Taxi-v4. Any other key is one of its keyword arguments.")]
    public string? Id { get; init; }

    [Option("A file that registers the id. For module:Name, by default that module beside the tournament file.")]
    public FileInfo? IdFile { get; init; }

    public override ChildProcess Start(bool surveys) => Python.Interpreter.OfPackage(
        Interpreter, "environment", new { id = Id, file = IdFile?.FullName, options = Own, surveys });

    public override IEnumerable<(string Key, string Message)> Validate() =>
        Id is null ? [("id", "it must name an environment, such as Taxi-v4.")] : base.Validate();
}

internal sealed class FileEnvironmentOptions : PythonEnvironmentOptions, IRedirects
{
    [Option("The environment's file. Any other key is a parameter of its class.")]
    public FileInfo? File { get; init; }

    public string? OtherPlugin => File is not null && Handshake.Get<bool>("isPlant") ? PythonPlant.Name : null;

    public override ChildProcess Start(bool surveys) => Python.Interpreter.OfPackage(
        Interpreter, "environment", new { file = File!.FullName, options = Own, surveys });

    public override IEnumerable<(string Key, string Message)> Validate() =>
        File is null ? [("file", "it must name the environment's file.")] : base.Validate();
}
