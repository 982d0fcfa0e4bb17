using Arena.Tournaments;
using Arena.Tournaments.Planning;
using Arena.Tournaments.Shards;

namespace Arena.Tools.Slurm;

/// <summary>The two batch scripts of a submission, and the arguments of sbatch for each.</summary>
/// <param name="arena">The words that start the arena command.</param>
/// <param name="tournament">The file or preset, as the user named it.</param>
/// <param name="settings">The flags to play with. Its folder is a full path.</param>
/// <param name="count">The number of shards.</param>
/// <param name="options">The user's own options for sbatch.</param>
internal sealed class JobScripts(string[] arena, string tournament, RunSettings settings, int count, string[] options)
{
    /// <summary>
    /// Slurm sets the first only with --cpus-per-task. The second is all that the job has, as with --exclusive.
    /// </summary>
    private const string Processors = "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}";

    /// <summary>
    /// The variables that choose .NET, Python and their libraries. A script sets them as they are here, since Slurm may
    /// be told to export none, and a run on another Python is not the one that was asked for.
    /// </summary>
    private static readonly string[] PinnedVariables =
    [
        "PATH", "LD_LIBRARY_PATH", "DOTNET_ROOT", "ARENA_PYTHON", "PYTHONHOME", "PYTHONPATH", "PYTHONUSERBASE",
        "PYTHONNOUSERSITE",
    ];

    private readonly SbatchOptions options = new(options);

    public string Folder => Shard.FolderIn(settings.Out!);

    /// <summary>Its argument is added to the task's index, so that several arrays can cover the shards.</summary>
    public (string Path, string Text) Play => Script(
        "play.sh",
        $"{Line([.. arena, "run", tournament, "--out", settings.Out!, .. Overrides.Flags(settings)])} \\\n"
        + $"  --shard \"$((${{1:-0}} + SLURM_ARRAY_TASK_ID))/{count}\" --workers \"{Processors}\"");

    public (string Path, string Text) Merge => Script("merge.sh", Line([.. arena, "merge", settings.Out!]));

    /// <summary>Words as a POSIX shell reads them.</summary>
    public static string Line(IEnumerable<string> words) => string.Join(' ', words.Select(word =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./=:,%".Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''")}'"));

    /// <summary>One array for each range of shards that fits within Slurm's limit on indices.</summary>
    public IEnumerable<string[]> Arrays(IEnumerable<int> shards, int limit, IReadOnlyList<string> after) =>
        from shard in shards
        group shard % limit by shard / limit * limit into tasks
        select (string[])
        [
            .. Common("arena", "task-%A_%a.out"),
            "--requeue",
            .. settings.Workers is { } workers ? [$"--cpus-per-task={workers}"] : Array.Empty<string>(),
            .. options.Words,
            .. options.Holds ? ["--hold"] : Array.Empty<string>(),
            .. Dependency(after, options.Dependency),
            $"--array={Shard.Ranges(tasks)}",
            Play.Path,
            $"{tasks.Key}",
        ];

    /// <summary>
    /// It follows the arrays however they end, so that it can name what is missing. It needs no hold.
    /// </summary>
    public string[] MergeJob(IReadOnlyList<string> after) =>
    [
        .. Common("arena-merge", "merge-%j.out"),
        .. options.Words,
        .. Dependency(after, own: null),
        Merge.Path,
    ];

    /// <summary>
    /// Joins the jobs to wait for with the user's own condition, as sbatch keeps only the last --dependency.
    /// </summary>
    private static string[] Dependency(IReadOnlyList<string> jobs, string? own)
    {
        if (jobs.Count > 0 && own?.Contains('?') == true)
        {
            throw new InputException(
                $"--dependency={own} cannot be joined with the wait for this folder's earlier jobs, "
                + $"{string.Join(", ", jobs)}. Submit when they have ended.");
        }

        string?[] conditions = [own, jobs.Count == 0 ? null : $"afterany:{string.Join(':', jobs)}"];
        return own is null && jobs.Count == 0 ? [] : [$"--dependency={string.Join(',', conditions.OfType<string>())}"];
    }

    private string[] Common(string name, string log) =>
        ["--parsable", $"--job-name={name}", "--open-mode=append", $"--output={Path.Combine(Pattern(Folder), log)}"];

    /// <summary>In the name of a log, Slurm expands a percent sign and drops a backslash.</summary>
    private static string Pattern(string path) => path.Contains('\\')
        ? throw new InputException($"--out: Slurm cannot write logs to {path}, as it holds a backslash.")
        : path.Replace("%", "%%");

    private (string, string) Script(string name, string command) => (
        Path.Combine(Folder, name),
        $"#!/bin/sh\nset -e\n{Line(["cd", Environment.CurrentDirectory])}\n{Variables()}exec {command}\n");

    private static string Variables() => string.Concat(PinnedVariables.Select(name =>
        Environment.GetEnvironmentVariable(name) is { } value ? $"export {name}={Line([value])}\n" : ""));
}
