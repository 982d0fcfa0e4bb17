namespace Arena.Engine;

/// <summary>
/// What it takes to bring another run of an environment to the same point: the random stream at the start of the open
/// episode, and the actions since.
/// </summary>
internal sealed class EpisodeRecord(ScoredRun run)
{
    private readonly RandomSource atStart = new(0);

    /// <summary>The indices of the open episode's actions, or the entries of its inputs, in order.</summary>
    public List<double> Actions { get; } = [];

    /// <summary>The environment's stream.</summary>
    public RandomSource Random => run.Context.EnvironmentRandom;

    /// <summary>Nothing is at stake outside a tournament, so each reset draws its own start.</summary>
    public void PrepareReset()
    {
        if (run.Problem.IsContinuing && run.Steps > 0)
        {
            return;
        }

        run.EndOpenEpisode();
        run.DiscardUnplayedEpisode();
        atStart.ContinueAs(Random);
        Actions.Clear();
    }

    /// <summary>Brings a run that has had no episode to the point that the recorded one has reached.</summary>
    public void Reproduce(Stepper copy, bool isOpen)
    {
        var record = copy.Record!;

        // The steps of a continuing run are all taken again, and bring their totals with them.
        if (!run.Problem.IsContinuing || !isOpen)
        {
            copy.Copies.First.Card.ContinueFrom(run.Card);
        }

        record.Random.ContinueAs(isOpen ? atStart : Random);
        if (isOpen)
        {
            copy.TryReset();
            record.Actions.AddRange(Actions);
            copy.Replay(Actions);
        }
    }
}
