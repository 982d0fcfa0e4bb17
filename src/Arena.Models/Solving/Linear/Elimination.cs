using System.Runtime.InteropServices;

namespace Arena.Models.Solving;

/// <summary>
/// Gaussian elimination of a chain, row by row. A pivot is the row's exit plus what goes onward, so a stochastic chain
/// needs no subtraction (Grassmann, Taksar and Heyman, https://doi.org/10.1287/opre.33.5.1107). Small entries may be
/// dropped into the exit, which keeps time and memory linear and leaves a preconditioner.
/// </summary>
internal sealed class Elimination<T>
    where T : struct, IReal<T>
{
    private readonly Chain<T> chain;
    private readonly int[] order;
    private readonly int[] positions;
    private readonly double[] sizes;
    private readonly DropRule dropRule;

    // By position in the order. Each row has its entries to earlier rows, and then those to later ones over its pivot.
    private readonly List<(int Position, T Weight)> entries = [];
    private readonly int[] firstEntry;
    private readonly int[] firstOnward;
    private readonly T[] pivots;
    private readonly T[] exits;

    // The row that is being eliminated.
    private readonly T[] weights;
    private readonly bool[] isPresent;
    private readonly PriorityQueue<int, int> earlier = new();
    private readonly List<int> later = [];

    /// <param name="chain">The system.</param>
    /// <param name="order">Its rows, in the order of elimination.</param>
    /// <param name="sizes">About how large each unknown is, to judge which entries are small.</param>
    /// <param name="dropRule">Which entries to drop.</param>
    public Elimination(Chain<T> chain, int[] order, double[] sizes, DropRule dropRule)
    {
        this.chain = chain;
        this.order = order;
        this.dropRule = dropRule;
        this.sizes = Array.ConvertAll(order, row => sizes[row]);
        positions = new int[order.Length];
        for (var position = 0; position < order.Length; position++)
        {
            positions[order[position]] = position;
        }

        firstEntry = new int[order.Length + 1];
        firstOnward = new int[order.Length];
        pivots = new T[order.Length];
        exits = new T[order.Length];
        weights = new T[order.Length];
        isPresent = new bool[order.Length];
        for (var position = 0; position < order.Length && IsStable; position++)
        {
            Eliminate(position);
        }
    }

    /// <summary>False if a pivot was not positive, which shows that the chain's cost is not finite.</summary>
    public bool IsStable { get; private set; } = true;

    /// <summary>Whether nothing was dropped, so that <see cref="Solve"/> is exact but for rounding.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>Writes the v for which v = c + Mv.</summary>
    public void Solve(T[] costs, T[] values)
    {
        var all = CollectionsMarshal.AsSpan(entries);
        var partial = weights;
        for (var position = 0; position < order.Length; position++)
        {
            var total = costs[order[position]];
            foreach (var (other, weight) in all[firstEntry[position]..firstOnward[position]])
            {
                total += weight * partial[other];
            }

            partial[position] = total / pivots[position];
        }

        for (var position = order.Length - 1; position >= 0; position--)
        {
            var total = partial[position];
            foreach (var (other, weight) in all[firstOnward[position]..firstEntry[position + 1]])
            {
                total += weight * partial[other];
            }

            partial[position] = total;
            values[order[position]] = total;
        }
    }

    private void Eliminate(int position)
    {
        var row = order[position];
        var leaving = chain.Exits[row].Rounded;
        for (var k = chain.First[row]; k < chain.First[row + 1]; k++)
        {
            Add(position, positions[chain.Targets[k]], chain.Weights[k]);
            leaving += chain.Weights[k].Rounded;
        }

        var least = dropRule.Tolerance * leaving * sizes[position];
        var most = (long)dropRule.MaxEntries + chain.First[row + 1] - chain.First[row];
        var exit = chain.Exits[row] + SubstituteEarlier(position, least, most);
        firstOnward[position] = entries.Count;
        exit += KeepLater(least, most);

        var onward = CollectionsMarshal.AsSpan(entries)[firstOnward[position]..];
        var pivot = exit;
        foreach (var entry in onward)
        {
            pivot += entry.Weight;
        }

        IsStable = pivot.Sign > 0;
        if (IsStable)
        {
            foreach (ref var entry in onward)
            {
                entry.Weight /= pivot;
            }

            pivots[position] = pivot;
            exits[position] = exit / pivot;
            firstEntry[position + 1] = entries.Count;
        }
    }

    /// <summary>Replaces each earlier unknown by its row. Returns what that adds to the exit.</summary>
    private T SubstituteEarlier(int position, double least, long most)
    {
        var exit = default(T);
        while (earlier.TryDequeue(out var other, out _))
        {
            var weight = Take(other);
            var addsEntries = firstEntry[other + 1] > firstOnward[other];
            if (addsEntries && (IsBelow(least, other, weight) || entries.Count - firstEntry[position] >= 2 * most))
            {
                exit += dropRule.KeepsExits ? default : weight;
                IsComplete = false;
                continue;
            }

            entries.Add((other, weight));
            exit += weight * exits[other];
            for (var k = firstOnward[other]; k < firstEntry[other + 1]; k++)
            {
                Add(position, entries[k].Position, weight * entries[k].Weight);
            }
        }

        return exit;
    }

    /// <summary>Stores the largest entries to later unknowns. Returns the sum of the others.</summary>
    private T KeepLater(double least, long most)
    {
        var mayDrop = later.Count > dropRule.MinEntries;
        if (later.Count > most)
        {
            later.Sort((a, b) => (Importance(b), b).CompareTo((Importance(a), a)));
        }

        var dropped = default(T);
        for (var k = 0; k < later.Count; k++)
        {
            var weight = Take(later[k]);
            if (k >= most || (mayDrop && IsBelow(least, later[k], weight)))
            {
                dropped += dropRule.KeepsExits ? default : weight;
                IsComplete = false;
            }
            else
            {
                entries.Add((later[k], weight));
            }
        }

        later.Clear();
        return dropped;
    }

    private double Importance(int position) => weights[position].Rounded * sizes[position];

    private bool IsBelow(double least, int position, T weight) => least > 0 && weight.Rounded * sizes[position] < least;

    private T Take(int position)
    {
        isPresent[position] = false;
        return weights[position];
    }

    /// <summary>What returns to the row itself needs no entry, as the pivot is what does not.</summary>
    private void Add(int position, int other, T weight)
    {
        if (isPresent[other])
        {
            weights[other] += weight;
        }
        else if (other != position)
        {
            isPresent[other] = true;
            weights[other] = weight;
            if (other < position)
            {
                earlier.Enqueue(other, other);
            }
            else
            {
                later.Add(other);
            }
        }
    }
}

/// <summary>Which entries an elimination drops.</summary>
/// <param name="Tolerance">An entry that accounts for a smaller share of its row's value may be dropped.</param>
/// <param name="MaxEntries">A row keeps about this many entries more than it had.</param>
internal sealed record DropRule(double Tolerance, int MaxEntries)
{
    public static DropRule None { get; } = new(0, int.MaxValue);

    /// <summary>
    /// Whether what is dropped stays in its row, and does not exit. That suits a chain that wanders for long, whose
    /// exits are far smaller than what is dropped. It is stable only if every row has an exit.
    /// </summary>
    public bool KeepsExits { get; init; }

    /// <summary>
    /// A row with no more entries to later unknowns keeps them all, so that lines and rings stay exact.
    /// </summary>
    public int MinEntries { get; } = 3;
}
