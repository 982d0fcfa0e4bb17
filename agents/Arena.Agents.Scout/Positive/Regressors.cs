namespace Arena.Agents.Scout;

/// <summary>Some entries of z at each step of a batch, and their squares, in each order that a fit reads.</summary>
internal sealed class Regressors(int width, int capacity)
{
    private readonly double[] byStep = new double[capacity * Vectors.Padded(width)];
    private readonly double[] squaresByStep = new double[capacity * Vectors.Padded(width)];
    private readonly double[] byEntry = new double[width * capacity];
    private readonly double[] squaresByEntry = new double[width * capacity];

    /// <summary>The number of entries.</summary>
    public int Width => width;

    /// <summary>The width with its padding.</summary>
    public int Stride { get; } = Vectors.Padded(width);

    /// <summary>A padded row for each step.</summary>
    public ReadOnlySpan<double> ByStep => byStep;

    public ReadOnlySpan<double> SquaresByStep => squaresByStep;

    /// <summary>A row for each entry, as long as the batch's capacity.</summary>
    public ReadOnlySpan<double> ByEntry => byEntry;

    public ReadOnlySpan<double> SquaresByEntry => squaresByEntry;

    public ReadOnlySpan<double> Step(int step) => byStep.AsSpan(step * Stride, Stride);

    public ReadOnlySpan<double> Entry(int entry) => byEntry.AsSpan(entry * capacity, capacity);

    /// <summary>Writes one step from a padded z.</summary>
    public void Write(int step, ReadOnlySpan<double> z)
    {
        z.CopyTo(byStep.AsSpan(step * Stride));
        Vectors.Multiply(squaresByStep.AsSpan(step * Stride, Stride), z, z);
        for (var entry = 0; entry < width; entry++)
        {
            byEntry[(entry * capacity) + step] = z[entry];
            squaresByEntry[(entry * capacity) + step] = z[entry] * z[entry];
        }
    }

    /// <summary>Takes some entries of the first steps from wider regressors.</summary>
    public void Select(Regressors all, ReadOnlySpan<int> entries, int steps)
    {
        for (var slot = 0; slot < entries.Length; slot++)
        {
            var values = all.Entry(entries[slot])[..Vectors.Padded(steps)];
            values.CopyTo(byEntry.AsSpan(slot * capacity));
            Vectors.Multiply(squaresByEntry.AsSpan(slot * capacity, values.Length), values, values);
        }

        for (var step = 0; step < steps; step++)
        {
            var z = byStep.AsSpan(step * Stride, Stride);
            var whole = all.Step(step);
            for (var slot = 0; slot < entries.Length; slot++)
            {
                z[slot] = whole[entries[slot]];
            }

            Vectors.Multiply(squaresByStep.AsSpan(step * Stride, Stride), z, z);
        }
    }
}
