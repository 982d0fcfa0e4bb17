namespace Arena.Tools.Slurm;

/// <summary>Sends shards to Slurm as job arrays with a merge behind them, and follows the jobs.</summary>
internal sealed class Submission(JobScripts scripts, IReadOnlyCollection<int> shards, IWarnings warnings)
{
    /// <summary>Polls grow sparse up to this, to spare the controller.</summary>
    private const int MaxSecondsBetweenPolls = 15;

    /// <summary>Some minutes, which outlasts a restart of the controller.</summary>
    private const int MaxSilentPolls = 30;

    /// <summary>
    /// Before submitting, squeue is asked this often, a second apart, as a busy controller may time out.
    /// </summary>
    private const int MaxAttempts = 3;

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
        var earlier = EarlierJobs();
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
        var shown = -1;
        var silent = 0;
        for (var polls = 0; ; polls++)
        {
            var (fault, active) = Cluster.Active(jobs);
            silent = fault is null ? 0 : silent + 1;
            var count = shards.Count - active.Count(job => job != jobs[^1]);
            if (silent > MaxSilentPolls)
            {
                throw new IOException($"{fault} The jobs go on, and the last one writes the report.");
            }
            else if (fault is not null)
            {
                warnings.Warn("squeue does not answer. Still waiting; Ctrl-C leaves the jobs running.");
            }
            else if (active.Count == 0)
            {
                return;
            }
            else if (count != shown)
            {
                shown = count;
                ended(count);
            }

            cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Min(1 + (polls / 10), MaxSecondsBetweenPolls)));
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>The folder's jobs that are still queued or running. No answer is not taken for none.</summary>
    private List<string> EarlierJobs()
    {
        string[] listed = File.Exists(JobFile) ? [.. File.ReadAllLines(JobFile).Where(id => id.Length > 0)] : [];
        for (var attempt = 1; listed.Length > 0; attempt++)
        {
            var (fault, active) = Cluster.Active(listed);
            if (fault is null)
            {
                return [.. active.Distinct()];
            }

            if (attempt == MaxAttempts)
            {
                throw new IOException(
                    $"{fault}\nNothing was submitted, as this folder's earlier jobs ({string.Join(", ", listed)}) may "
                    + "still be playing its shards. Submit again when squeue answers.");
            }

            Thread.Sleep(TimeSpan.FromSeconds(1));
        }

        return [];
    }
}
