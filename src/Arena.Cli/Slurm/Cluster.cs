using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Arena.Cli.Slurm;

/// <summary>Slurm's own commands.</summary>
internal static partial class Cluster
{
    /// <summary>Slurm's default for MaxArraySize.</summary>
    private const int UsualArraySize = 1001;

    /// <summary>The most tasks of one array, whose indices must also stay below this.</summary>
    public static int ArrayLimit()
    {
        var limits = ArraySettings().Matches(Run("scontrol", "show", "config").Output)
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
        return limits.DefaultIfEmpty(UsualArraySize).Min() is > 0 and var limit
            ? limit
            : throw new InputException("This cluster allows no job arrays. Start each arena run --shard i/N yourself.");
    }

    /// <summary>Returns the job's id.</summary>
    public static string Submit(IEnumerable<string> arguments) =>
        Run("sbatch", [.. arguments]) switch
        {
            (null, var output) => output.Trim().Split('\n')[^1].Split(';')[0],
            var (fault, _) => throw new InputException(fault),
        };

    /// <summary>The id of each queued or running task of these jobs; null if Slurm does not answer.</summary>
    public static List<string>? Active(IReadOnlyCollection<string> jobs) =>
        Run("squeue", "--noheader", "--array", "--format=%F", $"--user={Environment.UserName}") is (null, var output)
            ? [.. output.Split('\n', StringSplitOptions.TrimEntries).Where(jobs.Contains)]
            : null;

    private static (string? Fault, string Output) Run(string program, params string[] arguments)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
            var error = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode == 0 ? null : $"{program} failed: {error.Result.Trim()}", output);
        }
        catch (Win32Exception)
        {
            return ($"There is no {program} on PATH. Submit from a Slurm login node, "
                + "or use arena run --shard i/N.", "");
        }
    }

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)([0-9]{1,9})")]
    private static partial Regex ArraySettings();
}
