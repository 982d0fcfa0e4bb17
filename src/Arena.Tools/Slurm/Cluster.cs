using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Arena.Tools.Slurm;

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
    public static string Submit(IEnumerable<string> arguments)
    {
        var (fault, output) = Run("sbatch", [.. arguments]);
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        // A site's own filter may print lines before or after it.
        return JobId().Matches(output) is [.., var last] ? last.Groups[1].Value : throw new InputException(
            $"sbatch gave no job id, but printed \"{output.Trim()}\". See with squeue whether it queued a job.");
    }

    /// <summary>The job's id for each queued or running task of these jobs, or why Slurm did not say.</summary>
    public static (string? Fault, List<string> Tasks) Active(IReadOnlyCollection<string> jobs)
    {
        // Without --all, jobs in a hidden partition are left out.
        var (fault, output) =
            Run("squeue", "--noheader", "--all", "--array", "--format=%F", $"--user={Environment.UserName}");
        return (fault, [.. output.Split('\n', StringSplitOptions.TrimEntries).Where(jobs.Contains)]);
    }

    /// <summary>
    /// Removes the variables that would filter the queue, or change what Arena submits behind its back.
    /// </summary>
    private static void Clean(IDictionary<string, string?> variables)
    {
        var unwanted = variables.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal))
            .Concat(["SBATCH_ARRAY_INX", "SBATCH_WAIT", "SLURM_CPUS_PER_TASK"]);
        unwanted.ToList().ForEach(name => variables.Remove(name));

        // Jobs must be looked for on the cluster that they are sent to.
        if (variables.TryGetValue("SBATCH_CLUSTERS", out var clusters))
        {
            variables["SLURM_CLUSTERS"] = clusters;
        }
    }

    private static (string? Fault, string Output) Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Clean(start.Environment);
        try
        {
            using var process = Process.Start(start)!;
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

    [GeneratedRegex(@"^\s*([0-9]+)(?:;\S+)?\s*$", RegexOptions.Multiline)]
    private static partial Regex JobId();

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)([0-9]{1,9})")]
    private static partial Regex ArraySettings();
}
