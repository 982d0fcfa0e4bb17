using System.Runtime.CompilerServices;

namespace Arena.Models.Solving;

/// <summary>
/// Proves that a stochastic chain takes very long to arrive, as one does that drifts away from its exits. Such a chain
/// is too ill-conditioned for an iterative solver, and its values may pass the largest double.
/// </summary>
/// <remarks>
/// Sweeps from 0 give a z that rises towards the chance of arriving. If a further step raises no entry of z by more
/// than d, then the chain has arrived after t steps with a chance of at most z + dt. So it takes at least (1 - z)^2 /
/// 2d steps on average.
/// </remarks>
internal sealed class ArrivalBound
{
    private readonly int[] first;
    private readonly int[] targets;
    private readonly double[] weights;
    private readonly int[] order;
    private readonly double[] arrived;

    /// <summary>What the last sweep added to each z.</summary>
    private readonly double[] rises;

    /// <summary>What the next sweep adds besides: the exits at the first, and then nothing.</summary>
    private readonly double[] sources;

    /// <param name="chain">The chain, in which a step from each row may lead elsewhere.</param>
    /// <param name="order">Its rows, those nearest the exits first.</param>
    public ArrivalBound(Chain<DoubleDouble> chain, int[] order)
    {
        this.order = order;
        first = chain.First;
        targets = [.. chain.Targets];
        weights = [.. chain.Weights.Select(weight => weight.Rounded)];
        sources = Array.ConvertAll(chain.Exits, exit => exit.Rounded);
        arrived = new double[chain.Size];
        rises = new double[chain.Size];
        for (var row = 0; row < chain.Size; row++)
        {
            var entries = weights.AsSpan(first[row]..first[row + 1]);
            var leaving = sources[row];
            foreach (var weight in entries)
            {
                leaving += weight;
            }

            sources[row] /= leaving;
            foreach (ref var weight in entries)
            {
                weight /= leaving;
            }
        }
    }

    /// <summary>Whether some more sweeps prove that one of the first rows takes more than so many steps.</summary>
    public bool Exceeds(double steps, int firstRows, int sweeps)
    {
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            var rise = Sweep();

            // A chance of not arriving that is as small as the rounding of z proves nothing.
            var unarrived = 1 - arrived.Take(firstRows).Min() - 1e-12;
            if (unarrived > 0 && unarrived * unarrived > 2 * rise * steps)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sweep()
    {
        var largest = 0.0;
        foreach (var row in order)
        {
            var rise = sources[row];
            for (int k = first[row], end = first[row + 1]; k < end; k++)
            {
                rise += weights[k] * rises[targets[k]];
            }

            // Arithmetic on numbers near underflow is a hundred times slower.
            rise = rise < Equation.MinValue ? 0 : rise;
            sources[row] = 0;
            rises[row] = rise;
            arrived[row] += rise;
            largest = double.MaxNative(largest, rise);
        }

        return largest;
    }
}
