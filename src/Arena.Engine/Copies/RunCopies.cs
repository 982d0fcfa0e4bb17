using static System.FormattableString;

namespace Arena.Engine;

/// <summary>
/// Lets a learner play one run through any number of environments. Each episode is played on a copy of the run, and is
/// taken from the run's one budget at its first step. Once the budget is spent, further episodes are free, so that
/// those that are still open can end. An open episode that the learner has stopped stepping is cut off and charged.
/// </summary>
/// <param name="first">The run, which is also the first copy. A learner with one environment meets no other.</param>
/// <param name="scored">Which environments are scored.</param>
internal sealed class RunCopies(ScoredRun first, ScoredEnvironments scored)
{
    /// <summary>
    /// Far more than a vector of environments holds. Past it the oldest episode is cut off, which bounds the memory of
    /// a learner that makes an environment for each episode and leaves it open.
    /// </summary>
    public const int MaxCopies = 1024;

    /// <summary>Far more than an evaluation plays. A learner that passes it will never end the scored run.</summary>
    public const int MaxFreeEpisodesInARow = 1_000_000;

    private readonly List<Copy> copies = [new(first, IsScored: true)];
    private readonly List<EnvironmentHandle> handles = [];
    private readonly Scorecard card = first.Card;
    private ScoredRun? firstStepped;
    private long resets;
    private long steps;
    private int freeEpisodesInARow;
    private int maxOpenEpisodes;

    /// <summary>The most steps that the learner has taken elsewhere before it went on with an open episode.</summary>
    private long longestPause;

    /// <summary>The part of the run's regret that has been added to the handles that paid it.</summary>
    private double attributedRegret;

    public ScoredRun First => first;

    public ScoredEnvironments Scored { get; private set; } = scored;

    /// <summary>The environments that have taken a step, in the order of their making.</summary>
    public List<EnvironmentHandle> Stepped => handles.FindAll(handle => handle.LastStep > 0);

    private bool IsBudgetSpent => card.Episodes + card.OpenEpisodes == first.Context.Episodes;

    private IEnumerable<EnvironmentHandle> WithinScoredEpisodes =>
        from copy in copies
        where copy.IsScored && copy.Run.OpenSteps > 0
        select copy.Holder;

    /// <summary>Enters one more environment, which this line of the learner has made.</summary>
    public EnvironmentHandle Add(string origin)
    {
        handles.Add(new(handles.Count + 1, origin));
        return handles[^1];
    }

    /// <summary>Cuts off an open episode and starts the next. Returns false if the run is over.</summary>
    public bool TryReset(EnvironmentHandle handle)
    {
        EndEpisode(handle);
        handle.Run ??= first.IsOver ? null : Assign(handle);
        if (first.IsOver)
        {
            return false;
        }

        handle.Run!.BeginEpisode();
        return true;
    }

    /// <summary>Prepares a step of an environment that has been reset. Returns false if the run is over.</summary>
    public bool TryStep(EnvironmentHandle handle)
    {
        if (handle.Run!.OpenSteps > 0)
        {
            longestPause = Math.Max(longestPause, steps - handle.LastStep);
        }
        else if (!TryOpen(handle))
        {
            return false;
        }

        steps++;
        handle.LastStep = steps;
        return true;
    }

    /// <summary>Cuts off an open episode, and leaves its copy to the other environments.</summary>
    public void Release(EnvironmentHandle handle)
    {
        EndEpisode(handle);
        handle.Run = null;
    }

    /// <summary>
    /// If no episode is left to begin, cuts off those that are open. Returns whether the run is over.
    /// </summary>
    public bool TryFinish()
    {
        if (IsBudgetSpent)
        {
            WithinScoredEpisodes.ToList().ForEach(Release);
        }

        return first.IsOver;
    }

    /// <summary>Enters in the scorecard what was done beside the scored episodes.</summary>
    public void RecordUnscored()
    {
        card.FreeSteps = copies.Where(copy => !copy.IsScored).Sum(copy => copy.Run.Steps);

        // At the end, each environment of a vector may be left with a start that there was no episode for.
        var waiting = copies.Count(copy => copy is { IsScored: true, IsHeld: true, Run.OpenSteps: 0 }
            && IsScored(copy.Holder!));
        card.SkippedStarts = Math.Max(0, waiting - maxOpenEpisodes);
    }

    private bool IsScored(EnvironmentHandle handle) => Scored.Includes(handle);

    private bool TryOpen(EnvironmentHandle handle)
    {
        if (Scored == ScoredEnvironments.FirstToStep)
        {
            Scored = new(handle.Number, handle.Number);
        }

        maxOpenEpisodes = Math.Max(maxOpenEpisodes, card.OpenEpisodes + 1);
        if (IsScored(handle) && !IsBudgetSpent)
        {
            RequireOnePlant(handle.Run!);
            freeEpisodesInARow = 0;
            return true;
        }

        // A vector steps each of its environments in turn, which is a pause too.
        var patience = 2 * Math.Max(longestPause, copies.Count);
        if (IsScored(handle) && WithinScoredEpisodes.All(open => steps - open.LastStep > patience))
        {
            TryFinish();
        }

        if (!first.IsOver)
        {
            OpenFreeEpisode(handle);
        }

        return !first.IsOver;
    }

    /// <summary>Another copy would start from x0, which is a reset.</summary>
    private void RequireOnePlant(ScoredRun run)
    {
        firstStepped ??= run;
        if (first.Problem.IsContinuing && run != firstStepped)
        {
            throw new RuleException("a run with steps has one plant, which never starts again. "
                + "So the learner must step one environment, and no vector of them");
        }
    }

    private void OpenFreeEpisode(EnvironmentHandle handle)
    {
        freeEpisodesInARow++;
        if (freeEpisodesInARow > MaxFreeEpisodesInARow)
        {
            throw new RuleException(
                Invariant($"the script has played {MaxFreeEpisodesInARow:N0} free episodes without a scored one. ")
                + Invariant($"If it trains on environment {handle.Number} ({handle.Origin}), set scoredEnvironment: ")
                + Invariant($"{handle.Number}"));
        }

        var index = copies.FindIndex(copy => copy.Run == handle.Run);
        if (copies[index].IsScored)
        {
            handle.Run = handle.Run!.HandOverUnscored();
            copies[index] = new(handle.Run, IsScored: false) { Holder = handle };
        }
    }

    /// <summary>Every episode's end passes through here before another's, so all new regret is this handle's.</summary>
    private void EndEpisode(EnvironmentHandle handle)
    {
        handle.Run?.EndOpenEpisode();
        handle.Regret += card.Regret - attributedRegret;
        attributedRegret = card.Regret;
    }

    private ScoredRun Assign(EnvironmentHandle handle)
    {
        var isScored = IsScored(handle) && !IsBudgetSpent;
        var copy = copies.Find(copy => copy.IsScored == isScored && !copy.IsHeld);
        if (copy is null && copies.Count(copy => copy.IsScored == isScored) >= MaxCopies)
        {
            copy = copies.Where(copy => copy.IsScored == isScored).MinBy(copy => copy.HeldSince)!;
            Release(copy.Holder!);
        }

        if (copy is null)
        {
            copy = new(first.StartCopy(copies.Count, isScored), isScored);
            copies.Add(copy);
        }

        copy.Holder = handle;
        copy.HeldSince = resets++;
        return copy.Run;
    }

    private sealed record Copy(ScoredRun Run, bool IsScored)
    {
        /// <summary>The handle that was last given this copy.</summary>
        public EnvironmentHandle? Holder { get; set; }

        public long HeldSince { get; set; }

        public bool IsHeld => Holder?.Run == Run;
    }
}
