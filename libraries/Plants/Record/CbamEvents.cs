using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Json;

namespace Ostwald.Plants.Record;

/// <param name="IsCorrection">Whether they take the place of earlier ones.</param>
public sealed record CbamInputsStated(int Year, CbamInputs Inputs, bool IsCorrection);

/// <param name="IsCorrection">Whether they take the place of earlier ones.</param>
public sealed record CbamPartiesStated(CbamOperator? Operator, CbamInstallation? Installation, bool IsCorrection);

/// <summary>The events of a plant's stream that hold its <c>cbam.json</c>.</summary>
public static class CbamEvents
{
    /// <summary>Years and parties that the file leaves out stay as they are.</summary>
    public static IEnumerable<object> Accept(CbamFile? known, CbamFile? stated)
    {
        known ??= new CbamFile();
        var producer = stated?.Operator ?? known.Operator;
        var installation = stated?.Installation ?? known.Installation;
        if (producer != known.Operator || installation != known.Installation)
        {
            yield return new CbamPartiesStated(
                producer,
                installation,
                known is not { Operator: null, Installation: null }
            );
        }

        foreach (var (year, inputs) in stated?.Years.OrderBy(year => year.Key).AsEnumerable() ?? [])
        {
            var before = known.Years.GetValueOrDefault(year);
            if (!OstwaldJson.Same(before, inputs))
            {
                yield return new CbamInputsStated(year, inputs, before is not null);
            }
        }
    }

    internal static CbamFile With(CbamFile? file, CbamInputsStated stated)
    {
        file ??= new CbamFile();
        return file with
        {
            Years = new SortedDictionary<int, CbamInputs>(file.Years.ToDictionary()) { [stated.Year] = stated.Inputs },
        };
    }

    internal static CbamFile With(CbamFile? file, CbamPartiesStated stated) =>
        (file ?? new CbamFile()) with
        {
            Operator = stated.Operator,
            Installation = stated.Installation,
        };
}
