using System.Runtime.CompilerServices;

namespace Arena.Models.Solving;

/// <summary>
/// Bellman's equation of a reduced SSP. A choice is repeated until it leaves its unknown, so its value is
/// (c + sum of p_j v_j) / (sum of p_j), over its outcomes j that do. A policy holds a choice for each unknown.
/// </summary>
/// <param name="size">The number of unknowns. The goal has this index.</param>
/// <param name="maxChoices">Room for the choices.</param>
/// <param name="maxOutcomes">Room for their outcomes.</param>
internal sealed class SspEquation(int size, int maxChoices, int maxOutcomes) : Equation
{
    private int outcomes;
    private double? typicalCost;
    private PolicyFront? front;

    public int Size => size;

    public int ChoiceCount { get; private set; }

    public int[] FirstChoice { get; } = LargeArray.Of<int>(size + 1);

    public int[] FirstOutcome { get; } = LargeArray.Of<int>(maxChoices + 1);

    public double[] Costs { get; } = LargeArray.Of<double>(maxChoices);

    /// <summary>The mean number of times that each choice is repeated.</summary>
    public double[] Repeats { get; } = LargeArray.Of<double>(maxChoices);

    public int[] Targets { get; } = LargeArray.Of<int>(maxOutcomes);

    public double[] Probabilities { get; } = LargeArray.Of<double>(maxOutcomes);

    /// <summary>A policy in which each choice may lead to the goal or to an earlier unknown.</summary>
    public int[] Proper { get; } = LargeArray.Of<int>(size);

    public override double TypicalCost => typicalCost ??= Median(Costs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddOutcome(int target, double probability)
    {
        Targets[outcomes] = target;
        Probabilities[outcomes] = probability;
        outcomes++;
    }

    /// <summary>
    /// Makes a choice of the outcomes since the last. With none, it returns false and adds no choice.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool EndChoice(int unknown, double cost, bool isProper)
    {
        var leaving = 0.0;
        for (var k = FirstOutcome[ChoiceCount]; k < outcomes; k++)
        {
            leaving += Probabilities[k];
        }

        if (leaving == 0)
        {
            return false;
        }

        Proper[unknown] = isProper ? ChoiceCount : Proper[unknown];
        Costs[ChoiceCount] = cost;
        Repeats[ChoiceCount] = 1 / leaving;
        ChoiceCount++;
        FirstOutcome[ChoiceCount] = outcomes;
        FirstChoice[unknown + 1] = ChoiceCount;
        return true;
    }

    /// <summary>The value of a choice. The values have one more entry, a 0 for the goal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueOf(int choice, double[] values) => UntilLeaving(choice, Costs[choice], values);

    /// <summary>The mean of some numbers over the unknowns to which a choice leads. The goal's number is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Expected(int choice, double[] numbers) => UntilLeaving(choice, cost: 0, numbers);

    public override Chain<T> ChainOf<T>(int[] policy)
    {
        var chain = new Chain<T>(size, isStochastic: true);
        foreach (var choice in policy)
        {
            var repeats = (T)1 / Leaving<T>(choice);
            var exit = default(T);
            for (var k = FirstOutcome[choice]; k < FirstOutcome[choice + 1]; k++)
            {
                if (Targets[k] == size)
                {
                    exit += repeats * Probabilities[k];
                }
                else
                {
                    chain.Add(Targets[k], repeats * Probabilities[k]);
                }
            }

            chain.EndRow(repeats * Costs[choice], exit);
        }

        return chain;
    }

    public override bool Improve<T>(int[] policy, T[] values, double share)
    {
        var isChanged = false;
        for (var unknown = 0; unknown < size; unknown++)
        {
            if (FirstChoice[unknown + 1] - FirstChoice[unknown] == 1)
            {
                continue;
            }

            var present = policy[unknown];
            var least = ValueOf(present, values) - ShareOf(values[unknown], share);
            for (var choice = FirstChoice[unknown]; choice < FirstChoice[unknown + 1]; choice++)
            {
                if (choice != present && ValueOf(choice, values) is var value && (value - least).Sign < 0)
                {
                    least = value;
                    policy[unknown] = choice;
                    isChanged = true;
                }
            }
        }

        return isChanged;
    }

    public override int[]? Extrapolate(int[] old, int[] improved, double[] values, int steps)
    {
        front ??= new(this);
        return front.Advance(old, improved, [.. values, 0], steps);
    }

    /// <summary>
    /// Gives the proper choice to each unknown from which the policy never arrives. Then it always does.
    /// </summary>
    public void MakeProper(int[] policy)
    {
        var chain = ChainOf<Plain>(policy);
        var parts = StrongComponents.Of(chain.First, [.. chain.Targets]);
        var arrives = new bool[size];
        foreach (var unknown in Enumerable.Range(0, size).OrderBy(unknown => parts[unknown]))
        {
            arrives[parts[unknown]] |= chain.Exits[unknown].Sign > 0;
            for (var k = chain.First[unknown]; k < chain.First[unknown + 1]; k++)
            {
                arrives[parts[unknown]] |= arrives[parts[chain.Targets[k]]];
            }
        }

        for (var unknown = 0; unknown < size; unknown++)
        {
            policy[unknown] = arrives[parts[unknown]] ? policy[unknown] : Proper[unknown];
        }
    }

    /// <summary>What repeating a choice costs, plus the mean number of the unknown to which it then leads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double UntilLeaving(int choice, double cost, double[] numbers)
    {
        var total = cost;
        for (var k = FirstOutcome[choice]; k < FirstOutcome[choice + 1]; k++)
        {
            total += Probabilities[k] * numbers[Targets[k]];
        }

        return total * Repeats[choice];
    }

    private T ValueOf<T>(int choice, T[] values)
        where T : struct, IReal<T>
    {
        T total = Costs[choice];
        for (var k = FirstOutcome[choice]; k < FirstOutcome[choice + 1]; k++)
        {
            total += Targets[k] == size ? default : values[Targets[k]] * Probabilities[k];
        }

        return total / Leaving<T>(choice);
    }

    private T Leaving<T>(int choice)
        where T : struct, IReal<T>
    {
        var total = default(T);
        for (var k = FirstOutcome[choice]; k < FirstOutcome[choice + 1]; k++)
        {
            total += Probabilities[k];
        }

        return total;
    }
}
