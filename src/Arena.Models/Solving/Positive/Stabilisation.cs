namespace Arena.Models.Solving;

/// <summary>
/// Finds a gain of finite cost, and proves the values infinite where there is none. The proof is a vector y &gt;= 0
/// with (A + BK)'y &gt;= y under every gain, checked exactly: no gain is stable on a state where y is positive.
/// </summary>
internal sealed class Stabilisation(FlowEquation equation)
{
    /// <summary>A ceiling beside which double-doubles still see the costs.</summary>
    private const int DoubleDoubleCeiling = 80;

    /// <summary>A ceiling above every value that a double can hold.</summary>
    private const int ExactCeiling = 2000;

    /// <summary>
    /// The least improvement while states give up, and the growth by which a proof passes its rounding.
    /// </summary>
    private const double Slack = 1e-11;

    /// <summary>
    /// Each round of checking a proof drops the states that fail, which may fail those that feed them.
    /// </summary>
    private const int MaxPrunings = 100;

    /// <summary>A value below this share of the ceiling is mostly costs, and has no place in a proof.</summary>
    private const double MinShare = 1e-14;

    /// <summary>
    /// A sweep's change below this share of the largest may be what is left of a part that converges.
    /// </summary>
    private const double MinGrowth = 1e-2;

    /// <summary>A policy of finite cost in all states that are not then excluded as infinite.</summary>
    /// <exception cref="InputException">Neither such a policy nor a proof was found.</exception>
    public Iterate<DoubleDouble> From(int[] gain)
    {
        while (true)
        {
            var start = equation.PolicyOf(gain, givesUp: true);
            var (stable, infinite) = InDoubleDoubles(start)
                ?? (equation.Size <= Optimum.MaxExactUnknowns ? InFractions(start) : null)
                ?? throw new InputException(
                    "the system is so near to being unstable that Arena cannot tell whether its cost is finite.");
            if (stable is not null)
            {
                return stable;
            }

            equation.Exclude(infinite);
        }
    }

    /// <summary>
    /// Takes the changes of a sweep that diverges as y, and excludes the states that it proves infinite. Returns
    /// whether there were any.
    /// </summary>
    public bool ExcludeGrowing(double[] changes)
    {
        var threshold = MinGrowth * changes.Max();
        Rational Exactly(double change) => change > threshold ? change : default(Rational);
        if (Rational.Within(equation.ProofWork, () => Prove(Array.ConvertAll(changes, Exactly))) is not { } finding)
        {
            return false;
        }

        equation.Exclude(finding.Infinite);
        return true;
    }

    private Finding? InDoubleDoubles(int[] start)
    {
        equation.CeilingExponent = DoubleDoubleCeiling;
        var iteration = Optimum.InDoubleDoubles(equation);
        var ceiling = equation.Ceiling<DoubleDouble>();
        DoubleDouble[] guess = [.. start.Skip(equation.Size).Select(flag => ceiling * flag)];
        if (iteration.Run(new(start, guess), Slack / 4, isEnough: IsStable) is not { } reached)
        {
            return null;
        }

        if (IsStable(reached.Policy))
        {
            return Optimum.UpperBound(iteration, reached) is null ? null : new(reached, []);
        }

        // Beside the ceiling, the costs of steps vanish. Where mass is exactly kept, so does any slack.
        var lowered =
            iteration.Run(reached, Slack / 4, (state, cost) => cost - (Slack * reached.Values[state].Rounded));
        var level = Array.ConvertAll(reached.Values, value => value.Rounded > ceiling.Rounded / 2 ? ceiling : 0);
        Rational Exactly(DoubleDouble value) => value.Rounded > MinShare * ceiling.Rounded ? value.Rounded : 0;
        return Rational.Within(equation.ProofWork, () => new[] { lowered?.Values, level }.OfType<DoubleDouble[]>()
            .Select(values => Prove(Array.ConvertAll(values, Exactly)))
            .FirstOrDefault(finding => finding is not null));
    }

    private Finding? InFractions(int[] start) => Rational.Within(Optimum.ExactWork, () =>
    {
        equation.CeilingExponent = ExactCeiling;
        var iteration = Optimum.InFractions(equation);
        if (iteration.Run(new(start, new Rational[equation.Size]), share: 0, isEnough: IsStable) is not { } reached)
        {
            return null;
        }

        // The share of a unit in each state that is given up in the end.
        return IsStable(reached.Policy)
            ? new(new(reached.Policy, [.. reached.Values.Select(value => (DoubleDouble)value.Rounded)]), [])
            : Prove(iteration.Evaluate(
                reached.Policy, reached.Values, 0, (state, _) => reached.Policy[equation.Size + state])!);
    });

    private bool IsStable(int[] policy) => !equation.GivesUp(policy);

    /// <summary>
    /// Drops the states of a candidate for y that fail, until the rest is a proof or nothing is left.
    /// </summary>
    private Finding? Prove(Rational[] candidate)
    {
        var kept = Enumerable.Range(0, equation.Size).Where(state => candidate[state].Sign > 0).ToList();
        for (var round = 0; round < MaxPrunings; round++)
        {
            var failing = equation.Shrinking(kept, candidate);
            if (failing.Count == 0)
            {
                return kept.Count == 0 ? null : new(null, kept);
            }

            failing.ForEach(state => candidate[state] = default);
            kept.RemoveAll(state => candidate[state].Sign == 0);
        }

        return null;
    }

    /// <summary>A policy of finite cost, or states that have none.</summary>
    private sealed record Finding(Iterate<DoubleDouble>? Stable, List<int> Infinite);
}
