namespace Arena.Cli.Slurm;

/// <summary>Sends shards to Slurm as job arrays with a merge behind them, and follows the jobs.</summary>
internal sealed class Submission(JobScripts scripts, IReadOnlyCollection<int> shards, IWarnings warnings)
{
    private const int MostSecondsBetweenPolls = 15;
    private const int MostSilentPolls = 30;

    private readonly List<string> jobs = [];

    /// <summary>Lists the ids of the folder's latest jobs.</summary>
    private string JobFile => Path.Combine(scripts.Folder, "jobs.txt");

    /// <summary>The scripts, and the commands that would submit them.</summary>
    public string Describe()
    {
        var arrays = scripts.Arrays(shards, Cluster.ArrayLimit(), []).ToList();
        var merge = scripts.MergeJob([.. arrays.Select((_, k) => $"JOB{k + 1}")]);
        return string.Concat(new[] { scripts.Play, scripts.Merge }.Select(file => $"# {file.Path}\n{file.Text}\n"))
            + string.Concat(arrays.Append(merge).Select(arguments => $"sbatch {JobScripts.Line(arguments)}\n"));
    }

    /// <summary>Returns the ids of the arrays, and last that of the merge.</summary>
    public IReadOnlyList<string> Send()
    {
        // A shard has one writer, so new jobs start only when earlier ones are gone.
        List<string> earlier =
            File.Exists(JobFile) ? [.. Cluster.Active(File.ReadAllLines(JobFile))?.Distinct() ?? []] : [];
        if (earlier.Count > 0)
        {
            warnings.Warn($"The new jobs wait for this folder's earlier ones: {string.Join(", ", earlier)}.");
        }

        void Submit(string[] arguments)
        {
            jobs.Add(Cluster.Submit(arguments));
            File.WriteAllLines(JobFile, [.. earlier, .. jobs]);
        }

        var arrays = scripts.Arrays(shards, Cluster.ArrayLimit(), earlier).ToList();
        Directory.CreateDirectory(scripts.Folder);
        File.WriteAllText(scripts.Play.Path, scripts.Play.Text);
        File.WriteAllText(scripts.Merge.Path, scripts.Merge.Text);
        try
        {
            arrays.ForEach(Submit);
            Submit(scripts.MergeJob(jobs));
        }
        catch (InputException refusal) when (jobs.Count > 0)
        {
            throw new InputException(
                $"{refusal.Message}\nJob {string.Join(", ", jobs)} is queued. When it ends, "
                    + "submit again for the rest.");
        }

        return jobs;
    }

    /// <summary>Returns when every job has left the queue, and says how many shards have ended until then.</summary>
    public void Wait(Action<int> ended, CancellationToken cancellation)
    {
        for (var (polls, shown, answered) = (0, -1, 0); ; polls++)
        {
            var active = Cluster.Active(jobs);
            answered = active is null ? answered : polls;
            if (polls - answered > MostSilentPolls)
            {
                throw new IOException("squeue does not answer. The jobs go on, and the last one writes the report.");
            }
            else if (active is null)
            {
                warnings.Warn("squeue does not answer. Still waiting; Ctrl-C leaves the jobs running.");
            }
            else if (active.Count == 0)
            {
                return;
            }
            else if (shards.Count - active.Count(job => job != jobs[^1]) is var count && count != shown)
            {
                ended(shown = count);
            }

            // Polls grow sparse, to spare the controller.
            cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Min(1 + (polls / 10), MostSecondsBetweenPolls)));
            cancellation.ThrowIfCancellationRequested();
        }
    }
}
