using System.Runtime.CompilerServices;

namespace Arena.Models.Solving;

/// <summary>
/// The Markov chain of a policy of an SSP, over the states that it can reach from some starts. It gives the expected
/// sum of any cost until the goal.
/// </summary>
internal sealed class PolicyChain
{
    /// <summary>The residual that a solve may leave, as a share of a value. An episode's steps add these up.</summary>
    private const double Residual = 1e-16;

    /// <summary>A large chain that is proved to take more steps than these counts as one that never arrives.</summary>
    private const double MaxSteps = 1e12;

    /// <summary>A plain drift away from the goal shows within these, in a tenth of the time of a solve.</summary>
    private const int FirstSweeps = 40;

    /// <summary>These take about as long as a solve that fails.</summary>
    private const int FurtherSweeps = 1000;

    private const int Unreached = -1;

    private readonly SspModel model;
    private readonly double[] chances;

    /// <summary>The state of each row. The starts come first, in their order.</summary>
    private readonly List<int> states = [];

    private readonly int[] rowOf;
    private readonly int[] starts;
    private readonly Chain<DoubleDouble> chain;

    /// <param name="model">The model.</param>
    /// <param name="chances">The policy's chance of each pair.</param>
    /// <param name="starts">The states from which it is followed.</param>
    public PolicyChain(SspModel model, double[] chances, int[] starts)
    {
        this.model = model;
        this.chances = chances;
        this.starts = starts;
        rowOf = new int[model.Problem.StateCount];
        Array.Fill(rowOf, Unreached);
        Array.ForEach(starts, Reach);
        for (var row = 0; row < states.Count; row++)
        {
            ReachFrom(states[row]);
        }

        chain = new(states.Count, isStochastic: true);
        states.ForEach(AddRow);
    }

    /// <summary>Whether it reaches the goal with probability 1 from every start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsProper()
    {
        // A chain that may never arrive has a strongly connected part that no step leaves.
        var parts = StrongComponents.Of(chain.First, [.. chain.Targets]);
        var isLeft = new bool[parts.Length];
        for (var row = 0; row < parts.Length; row++)
        {
            isLeft[parts[row]] |= chain.Exits[row].Sign > 0;
            for (var k = chain.First[row]; k < chain.First[row + 1]; k++)
            {
                isLeft[parts[row]] |= parts[chain.Targets[k]] != parts[row];
            }
        }

        return Array.TrueForAll(parts, part => isLeft[part]);
    }

    /// <summary>
    /// The expected sum of the pairs' costs from each start. All are infinite if the chain is too large to be solved
    /// directly and takes more than <see cref="MaxSteps"/>, and NaN if they cannot be found.
    /// </summary>
    /// <param name="costOf">Gives a pair's cost, which is finite and not negative. The chain must be proper.</param>
    /// <param name="optimalValues">V* by state, which orders the elimination.</param>
    public double[] Totals(Func<int, double> costOf, double[] optimalValues)
    {
        var firstPair = model.Problem.FirstPair;
        var costs = new double[states.Count];
        for (var row = 0; row < costs.Length; row++)
        {
            for (var pair = firstPair[states[row]]; pair < firstPair[states[row] + 1]; pair++)
            {
                costs[row] += chances[pair] > 0 ? chances[pair] * costOf(pair) : 0;
            }
        }

        // Arriving costs an offset here, so that no value is 0, and each can be found to a share of itself.
        var offset = costs.Max();
        if (offset == 0)
        {
            return new double[starts.Length];
        }

        for (var row = 0; row < costs.Length; row++)
        {
            chain.Costs[row] = (chain.Exits[row] * offset) + costs[row];
        }

        double[] sizes = [.. states.Select(state => optimalValues[state] + offset)];
        DoubleDouble[] guess = [.. Enumerable.Repeat(offset, costs.Length)];
        double[]? Solve(bool isTrial) =>
            new RefiningSolver(chain, sizes, isTrial).Solve(chain.Costs, guess, Residual) is { } values
                ? Array.ConvertAll(starts, state => Math.Max(0, (values[rowOf[state]] - offset).Rounded))
                : null;
        double[] All(double value) => [.. starts.Select(_ => value)];
        if (chain.Size <= RefiningSolver.MaxSizeWithoutDrops)
        {
            return Solve(isTrial: false) ?? All(double.NaN);
        }

        int[] order = [.. Enumerable.Range(0, chain.Size)];
        Array.Sort([.. sizes], order);
        var bound = new ArrivalBound(chain, order);
        var startRows = starts.Max(state => rowOf[state]) + 1;
        double[]? Infinite(int sweeps) =>
            bound.Exceeds(MaxSteps, startRows, sweeps) ? All(double.PositiveInfinity) : null;
        var totals = Infinite(FirstSweeps) ?? Solve(isTrial: true) ?? Infinite(FurtherSweeps) ?? Solve(isTrial: false)
            ?? All(double.NaN);

        // No step costs more than the offset.
        return totals.Max() > MaxSteps * offset ? All(double.PositiveInfinity) : totals;
    }

    private void Reach(int state)
    {
        if (state < rowOf.Length && rowOf[state] == Unreached)
        {
            rowOf[state] = states.Count;
            states.Add(state);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReachFrom(int state)
    {
        for (var pair = model.Problem.FirstPair[state]; pair < model.Problem.FirstPair[state + 1]; pair++)
        {
            for (var k = model.FirstOutcome[pair]; chances[pair] > 0 && k < model.FirstOutcome[pair + 1]; k++)
            {
                Reach(model.Successors[k]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(int state)
    {
        var exit = 0.0;
        for (var pair = model.Problem.FirstPair[state]; pair < model.Problem.FirstPair[state + 1]; pair++)
        {
            for (var k = model.FirstOutcome[pair]; chances[pair] > 0 && k < model.FirstOutcome[pair + 1]; k++)
            {
                var next = model.Successors[k];
                var chance = chances[pair] * model.Probabilities[k];
                if (next == model.Problem.Goal)
                {
                    exit += chance;
                }
                else if (next != state)
                {
                    chain.Add(rowOf[next], chance);
                }
            }
        }

        chain.EndRow(cost: 0, exit);
    }
}
