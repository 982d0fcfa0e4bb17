namespace Arena.Reporting.Page;

/// <summary>
/// What the columns of the report's tables mean. A heading that ends in ... stands for all that begin so.
/// </summary>
internal static class ColumnKey
{
    private static readonly (string Headings, string Meaning)[] Entries =
    [
        ("Rank", "The order of the means. With ?, the runs do not establish it; with =, the means are equal."),
        ("Agent, Environment, Family, Name, Plugin", "The names in the tournament's file, and the plugin behind each."),
        ("View", "The form in which the agent saw the problem, with its horizon H."),
        ("Mean regret, Regret", "What a run paid for not acting optimally, on average. Less is better."),
        ("Mean cost, Cost", "What a run paid in all, on average, with the cost of finishing its cut episodes."),
        ("Geometric mean regret", "The geometric mean of the mean regrets on the members of a family."),
        ("Average cost", "The mean cost of a step in a continuing run."),
        ("95% interval", "The range in which the true value of the number before it probably lies."),
        ("Median", "The middle run's value. It is far below the mean if a few runs pay most."),
        ("IQM", "The interquartile mean: the mean of the middle half of the runs."),
        ("Worst tenth", "The mean of the costliest tenth of the runs."),
        ("Realized", "The cost that was really paid, less the optimal cost. Unlike regret, it includes luck."),
        ("Unfinished", "The part of the mean regret that pays for finishing cut episodes by random play."),
        ("Arrived", "The share of the episodes that reached the goal."),
        ("Gave up", "The share of the episodes that the agent gave up."),
        ("Truncated episodes", "The episodes that were cut off short of the goal, in all runs."),
        ("Free steps", "The steps of a run on environments that were declared unscored."),
        ("Runs", "The number of runs."),
        ("Finished", "The runs that were played to their end."),
        ("Failed", "The runs that ended with an error or at a limit."),
        ("Notes, Reason", "What is unusual about the row, or why the pairing was left out."),
        ("Best instance, Median instance, Worst instance", "The mean on those members of the family."),
        ("Regret ratio", "Mean regret over the least of any agent, as a geometric mean over the families. 1 is best."),
        ("Score", "The mean of the inverse ratios, with 0 after a failure. 1 is best."),
        ("These families", "The ratio's 95% interval for new runs and instances of the same families."),
        ("Other families", "The ratio's 95% interval for other families like these."),
        ("Development (rank)", "The regret ratio and the rank on the families that are meant for tuning."),
        ("Over, Ratio", "Another agent, and the first one's regret divided by that agent's."),
        ("Over ...", "The agent's regret divided by the baseline's, with its 95% interval."),
        ("Difference from ...", "The mean difference from the baseline in paired runs, with its 95% interval."),
        ("Minus, Difference", "Another agent, and the first one's mean less that agent's."),
        ("p (Holm)", "The p-value of a t test of the difference, corrected for the number of pairs."),
        ("Established", "Whether the lead is significant, and survives costly runs that the sample may have missed."),
        ("Runs to ask for", "The runs that would probably establish the lead, if it is as large as it seems."),
        ("Paid less in", "The paired runs in which the first agent paid less."),
        ("vs ...", "The chance that a run of the row's agent pays less than a run of the agent with that number."),
        ("Late growth", "The exponent of mean regret over the second half of the episodes: 0 is flat, 1 is linear."),
        ("Runs not yet converged", "The share of the runs that paid regret in the last tenth of the episodes."),
        ("Steps", "The steps of all runs."),
        ("ns per step, Start-up (s)", "Processor time for a step, and for loading and compiling in all runs."),
        ("State, Action", "A state and one of its actions, or a block and one of its inputs."),
        ("Regret per run, Share", "The mean regret paid on that action, and its share of the agent's regret."),
        ("Usual action, Optimal action", "What a run did most often there in its last tenth, and what is best."),
        ("Share of runs", "The share of the runs in which that was the usual action."),
        ("Gap", "The regret of one step with that action. For a whole problem, it is the median regret of a state's "
            + "second-best action, as a share of the optimal cost."),
        ("Proper", "The share of the runs whose last stated policy surely reaches the goal."),
        ("Median gap, Mean gap if proper", "The cost of the last stated policy, less the optimal cost."),
        ("Within 10%, Within 1%", "The episodes after which a typical run's policy stays so near to the optimal cost."),
        ("Always optimistic", "The share of the runs in which no stated Q value ever exceeded the optimal one, Q*."),
        ("Values above Q*", "The mean share of the stated Q values that exceed Q*."),
        ("Median excess, Worst excess", "The most by which a value exceeded Q*, in the median run and in the worst."),
        ("Exponent", "The power of the fact by which regret grows."),
        ("Guarantee, Holds, Violated", "A bound of the paper, and the shares of checkpoints that kept and broke it."),
        ("Vacuous, Premise not met", "The shares at which the bound said nothing, and at which it did not apply."),
        ("Half, Challenges", "Whether the family is for development or is scored, and what it tests."),
        ("States, Choices", "The numbers of states, and of state-action pairs or inputs."),
        ("Step limit, Optimal cost", "The most steps of an episode, and the least expected cost of one."),
        ("Steps per episode", "The mean length of an episode under the optimal policy."),
        ("Samples to separate the best two actions", "The tries of each at which they differ by one standard error."),
        ("B* / V*(start)", "The greatest optimal cost of any state, over that of the start."),
        ("Open-loop growth", "The factor by which the state grows in a step with no input. Above 1 it is unstable."),
        ("Cheapest is optimal", "The share of the states in which the cheapest action is the best."),
        ("Options", "Every option of the entry."),
        ("Versions", "The outside software that the entry used."),
        ("Fingerprint, Hash", "A digest of the entry's code and options, or of the model. Equal ones are the same."),
    ];

    /// <summary>The entries that explain any of these headings, each under the headings that it explains.</summary>
    public static IEnumerable<(string Headings, string Meaning)> For(IReadOnlyCollection<string> headings) =>
        from entry in Entries
        let used = entry.Headings.Split(", ").Where(known => headings.Any(heading => Matches(known, heading))).ToList()
        where used.Count > 0
        select (string.Join(", ", used), entry.Meaning);

    private static bool Matches(string known, string heading) =>
        known.EndsWith("...", StringComparison.Ordinal)
            ? heading.StartsWith(known[..^3], StringComparison.Ordinal)
            : heading == known;
}
