namespace Arena.Models.Solving;

/// <summary>A kind of number in which the solver can work. Its default value is 0.</summary>
internal interface IReal<T>
    where T : struct, IReal<T>
{
    /// <summary>A bound on the relative error of a few operations.</summary>
    static abstract double Precision { get; }

    /// <summary>-1, 0 or 1.</summary>
    int Sign { get; }

    /// <summary>The nearest double.</summary>
    double Rounded { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);
}

/// <summary>A double, for code that also works in other numbers.</summary>
internal readonly record struct Plain(double Rounded) : IReal<Plain>
{
    public static double Precision => 1e-15;

    public int Sign => Rounded > 0 ? 1 : Rounded < 0 ? -1 : 0;

    public static implicit operator Plain(double value) => new(value);

    public static Plain operator +(Plain a, Plain b) => new(a.Rounded + b.Rounded);

    public static Plain operator -(Plain a, Plain b) => new(a.Rounded - b.Rounded);

    public static Plain operator *(Plain a, Plain b) => new(a.Rounded * b.Rounded);

    public static Plain operator /(Plain a, Plain b) => new(a.Rounded / b.Rounded);
}
