namespace Arena.Models.Files;

/// <summary>The features of a car on a track: its place and its speed.</summary>
internal static class CarFeatures
{
    private static readonly string[] Names = ["x", "y", "speed x", "speed y"];

    public static StateFeatures Of<TCar>(List<TCar> cars, params Func<TCar, int>[] parts) => StateFeatures.Dense(
        Names.Zip(parts, (name, part) => new Feature(name, cars.Min(part), cars.Max(part))),
        state => Array.ConvertAll(parts, part => (double)part(cars[state])));
}
