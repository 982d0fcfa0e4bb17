namespace Arena.Models.Files;

/// <summary>The largest model that a header, a map or an option may ask for.</summary>
internal static class Limits
{
    public const int States = 10_000_000;
    public const int Outcomes = 200_000_000;
}
