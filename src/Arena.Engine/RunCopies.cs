namespace Arena.Engine;

/// <summary>One of the environments that a learner with a loop of its own has made.</summary>
internal sealed class Seat
{
    /// <summary>The copy of the run that it holds from a reset to the end of that episode; else null.</summary>
    public ScoredRun? Run { get; set; }
}

/// <summary>
/// Lets a learner play one run through any number of environments. Each episode is played on a copy of the run, and is
/// taken from the run's one budget at its first step. When the budget is spent and the learner begins another, the
/// episodes that are still open are cut off and charged, so none can be left open for free.
/// </summary>
/// <param name="first">The run, which is also the first copy. A learner with one environment meets no other.</param>
/// <param name="scoresOneSeat">Whether all seats are free but the first that takes a step.</param>
internal sealed class RunCopies(ScoredRun first, bool scoresOneSeat)
{
    /// <summary>
    /// Far more than a vector of environments holds. Past it the oldest episode is cut off, which bounds the memory of
    /// a learner that makes an environment for each episode and leaves it open.
    /// </summary>
    public const int MaxCopies = 1024;

    private readonly List<Copy> copies = [new(first, IsScored: true)];
    private readonly Scorecard card = first.Card;
    private Seat? firstToStep;
    private long resets;
    private int maxOpenEpisodes;

    public ScoredRun First => first;

    private bool IsBudgetSpent => card.Episodes + card.OpenEpisodes == first.Context.Episodes;

    /// <summary>Cuts off a seat's open episode and starts its next. Returns false if the run is over.</summary>
    public bool TryReset(Seat seat)
    {
        seat.Run?.EndOpenEpisode();
        seat.Run ??= first.IsOver ? null : Assign(seat);
        if (first.IsOver)
        {
            return false;
        }

        seat.Run!.BeginEpisode();
        return true;
    }

    /// <summary>Lets a seat take the first step of its episode. Returns false if the run is over.</summary>
    public bool TryOpen(Seat seat)
    {
        if (firstToStep is null)
        {
            firstToStep = seat;
            FreeOtherSeats();
        }

        maxOpenEpisodes = Math.Max(maxOpenEpisodes, card.OpenEpisodes + 1);
        return IsScored(seat) ? !TryFinish() : !first.IsOver;
    }

    /// <summary>Cuts off a seat's open episode, and leaves its copy to the others.</summary>
    public static void Leave(Seat seat)
    {
        seat.Run?.EndOpenEpisode();
        seat.Run = null;
    }

    /// <summary>
    /// If no episode is left to begin, cuts off those that are open. Returns whether the run is over.
    /// </summary>
    public bool TryFinish()
    {
        if (IsBudgetSpent)
        {
            copies.FindAll(copy => copy.IsScored && copy.Run.OpenSteps > 0).ForEach(copy => Leave(copy.Holder!));
        }

        return first.IsOver;
    }

    /// <summary>Enters in the scorecard what was done beside the scored episodes.</summary>
    public void RecordUnscored()
    {
        card.FreeSteps = copies.Where(copy => !copy.IsScored).Sum(copy => copy.Run.Steps);

        // At the end, each environment of a vector may be left with a start that there was no episode for.
        var waiting = copies.Count(copy => copy.IsScored && copy.IsHeld && copy.Run.OpenSteps == 0);
        card.SkippedStarts = Math.Max(0, waiting - maxOpenEpisodes);
    }

    private bool IsScored(Seat seat) => !scoresOneSeat || firstToStep is null || seat == firstToStep;

    private ScoredRun Assign(Seat seat)
    {
        var isScored = IsScored(seat);
        var copy = copies.Find(copy => copy.IsScored == isScored && !copy.IsHeld);
        if (copy is null && copies.Count(copy => copy.IsScored == isScored) == MaxCopies)
        {
            copy = copies.Where(copy => copy.IsScored == isScored).MinBy(copy => copy.HeldSince)!;
            Leave(copy.Holder!);
        }

        if (copy is null)
        {
            copy = new(first.StartCopy(copies.Count, isScored), isScored);
            copies.Add(copy);
        }

        copy.Holder = seat;
        copy.HeldSince = resets++;
        return copy.Run;
    }

    /// <summary>Each has had one reset and no step, so a free copy of the same number shows the same start.</summary>
    private void FreeOtherSeats()
    {
        for (var number = 0; number < copies.Count; number++)
        {
            if (copies[number] is { IsHeld: true, Holder: { } seat } && !IsScored(seat))
            {
                seat.Run = first.StartCopy(number, isScored: false);
                seat.Run.BeginEpisode();
                copies[number] = new(seat.Run, IsScored: false) { Holder = seat };
            }
        }
    }

    private sealed record Copy(ScoredRun Run, bool IsScored)
    {
        /// <summary>The seat that was last given this copy.</summary>
        public Seat? Holder { get; set; }

        public long HeldSince { get; set; }

        public bool IsHeld => Holder?.Run == Run;
    }
}
