namespace Arena.Models.Solving;

/// <summary>
/// Solves a chain by van der Vorst's Bi-CGSTAB, https://doi.org/10.1137/0913035, preconditioned by an incomplete
/// elimination. A rare exit adds one small eigenvalue, which costs it a few steps and plain iteration thousands.
/// </summary>
/// <param name="chain">The system, whose own costs are not used.</param>
/// <param name="preconditioner">An elimination of it.</param>
/// <param name="sizes">About how large each unknown is. Residuals are measured against these.</param>
internal sealed class Krylov(Chain<Plain> chain, Elimination<Plain> preconditioner, double[] sizes)
{
    /// <summary>A solve ends when the residual has fallen to this share. Refinement gets the other digits.</summary>
    private const double Reduction = 1e-9;

    /// <summary>A solve that has not reached this share has failed.</summary>
    private const double MinReduction = 1e-2;

    /// <summary>A better preconditioner is cheaper than more steps than these.</summary>
    private const int MaxSteps = 250;

    private readonly double[] weights = Array.ConvertAll(sizes, size => 1 / size);

    /// <summary>About the v for which v = c + Mv, or null.</summary>
    public Plain[]? Solve(Plain[] costs)
    {
        var n = costs.Length;
        Plain[] residual = [.. costs];
        var solution = new Plain[n];
        var direction = new Plain[n];
        var ofDirection = new Plain[n];
        var ofResidual = new Plain[n];
        var move = new Plain[n];

        // The costs may lie in a few rows, which makes them a poor second vector.
        var random = new RandomSource(1);
        var shadow = Array.ConvertAll(sizes, size => (Plain)(size * random.NextDouble()));
        var start = Dot(costs, costs);
        var left = start;
        double overlap = 1, alpha = 1, omega = 1;
        for (var step = 0; step < MaxSteps && left > Reduction * Reduction * start; step++)
        {
            var nextOverlap = Dot(shadow, residual);
            var beta = nextOverlap / overlap * (alpha / omega);
            overlap = nextOverlap;
            for (var i = 0; i < n; i++)
            {
                direction[i] = residual[i] + (beta * (direction[i] - (omega * ofDirection[i])));
            }

            Apply(direction, move, ofDirection);
            alpha = overlap / Dot(shadow, ofDirection);
            Advance(alpha, move, ofDirection, solution, residual);

            Apply(residual, move, ofResidual);
            var length = Dot(ofResidual, ofResidual);
            omega = length > 0 ? Dot(ofResidual, residual) / length : 0;
            Advance(omega, move, ofResidual, solution, residual);
            left = Dot(residual, residual);
        }

        return left <= MinReduction * MinReduction * start ? solution : null;
    }

    private static void Advance(double length, Plain[] move, Plain[] ofMove, Plain[] solution, Plain[] residual)
    {
        for (var i = 0; i < move.Length; i++)
        {
            solution[i] += length * move[i];
            residual[i] -= length * ofMove[i];
        }
    }

    /// <summary>Writes the preconditioned vector, and its product with I - M.</summary>
    private void Apply(Plain[] vector, Plain[] preconditioned, Plain[] product)
    {
        preconditioner.Solve(vector, preconditioned);
        for (var i = 0; i < product.Length; i++)
        {
            product[i] = -chain.Drift(i, preconditioned).Rounded;
        }
    }

    private double Dot(Plain[] a, Plain[] b)
    {
        var total = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            total += a[i].Rounded * weights[i] * (b[i].Rounded * weights[i]);
        }

        return total;
    }
}
