namespace Arena.Engine;

/// <summary>
/// What it takes to bring another run of an environment to the same point: the random stream at the start of the open
/// episode, and the actions since.
/// </summary>
/// <param name="random">The environment's stream.</param>
internal sealed class EpisodeRecord(RandomSource random)
{
    private readonly RandomSource atStart = new(0);
    private bool isOpen;

    /// <summary>The indices of the open episode's actions, or the entries of its inputs, in order.</summary>
    public List<double> Actions { get; } = [];

    public RandomSource Random => random;

    public void Begin()
    {
        atStart.ContinueAs(random);
        Actions.Clear();
        isOpen = true;
    }

    public void End() => isOpen = false;

    /// <summary>Brings a run that has had no episode to the point that the recorded one has reached.</summary>
    public void Reproduce(RunDriver original, RunDriver copy)
    {
        var record = copy.Record!;
        copy.Run.Card.ContinueFrom(original.Run.Card);
        record.Random.ContinueAs(isOpen ? atStart : random);
        if (isOpen)
        {
            record.Begin();
            record.Actions.AddRange(Actions);
            copy.Replay(Actions);
        }
    }
}
