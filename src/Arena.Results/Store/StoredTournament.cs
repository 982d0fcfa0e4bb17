namespace Arena.Results;

/// <summary>
/// One tournament of a store. It sees the finished runs that were stored up to its own end, and its own failures, so
/// nothing that is played later changes it. It can be read while its store is open.
/// </summary>
internal sealed class StoredTournament(Database database, int number, DateTimeOffset? started, Manifest planned)
    : IResults
{
    public int Number => number;

    /// <summary>Null for a tournament of format 1.</summary>
    public DateTimeOffset? Started => started;

    /// <summary>The tournament as it was planned, before any agent declined a pairing.</summary>
    public Manifest Planned => planned;

    public Manifest Manifest => field ??= planned with
    {
        Pairings = [.. planned.Pairings.Where(pairing => Rule.ReasonToDecline(pairing) is null)],
        Skipped =
        [
            .. planned.Skipped,
            .. from pairing in planned.Pairings
               let reason = Rule.ReasonToDecline(pairing)
               where reason is not null
               select new SkippedPair(pairing.Environment, pairing.Agent, reason),
        ],
    };

    private AbortRule Rule => field ??= ReadRule();

    public IEnumerable<RunResult> Runs(PairingRecord pairing, bool withDetail)
    {
        // Workers may have played past the point of aborting. Dropping those runs keeps results independent of them.
        var end = Rule.EndOf(pairing);
        var played = InOrder([.. FinishedByInputs(pairing, end, withDetail), Failures(pairing, end)]);
        var aborted = Enumerable.Range(end, planned.RunsOf(pairing) - end).Select(RunResult.Aborted);
        return played.Select(run => run.Unpack()).Concat(aborted);
    }

    /// <summary>The sets of inputs whose runs serve this tournament, besides the empty one.</summary>
    public List<InputSet> InputsOf(PairingRecord pairing) => database
        .Query("SELECT list FROM inputs WHERE pairing = $0 AND tournament = $1", pairing.Key, number)
        .ConvertAll(row => new InputSet((string)row[0]));

    /// <summary>All of a pairing's finished runs as they are stored, also those past a point of aborting.</summary>
    public IEnumerable<PackedRun> Finished(PairingRecord pairing, bool withDetail) =>
        InOrder(FinishedByInputs(pairing, planned.RunsOf(pairing), withDetail));

    public IEnumerable<PackedRun> Failures(PairingRecord pairing, int end) =>
        database.Runs.Failures(number, pairing.Key, end);

    /// <summary>Merges streams that are each in order. Of two rows for one run, the earlier stream's is kept.</summary>
    private static IEnumerable<PackedRun> InOrder(List<IEnumerable<PackedRun>> streams)
    {
        var heads = streams.Select(stream => stream.GetEnumerator()).Where(head => head.MoveNext()).ToList();
        while (heads.Count > 0)
        {
            var first = heads[0].Current;
            foreach (var head in heads)
            {
                first = head.Current.Result.Run < first.Result.Run ? head.Current : first;
            }

            yield return first;
            heads.RemoveAll(head => head.Current.Result.Run == first.Result.Run && !head.MoveNext());
        }
    }

    private List<IEnumerable<PackedRun>> FinishedByInputs(PairingRecord pairing, int end, bool withDetail) =>
    [
        .. InputSet.Serving([InputSet.Empty, .. InputsOf(pairing)])
            .Select(inputs => database.Runs.Finished(number, pairing.Key, inputs, ..end, withDetail)),
    ];

    private AbortRule ReadRule()
    {
        var rule = new AbortRule(planned);
        foreach (var pairing in planned.Pairings)
        {
            foreach (var failure in Failures(pairing, planned.RunsOf(pairing)))
            {
                rule.AddFailure(pairing, failure.Result);
            }
        }

        return rule;
    }
}
