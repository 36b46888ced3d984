using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports.Meaning;

/// <summary>
/// Accounts for the columns that hold neither times, tags nor values. Flags are used, units are checked, and a column
/// that could be either is asked about.
/// </summary>
internal sealed class OtherColumns(Table table, ExportHead head, ExportLayout layout, Mapping mapping)
{
    private const int MostCodesInHead = 8;

    private readonly ColumnProfiler profiler = new(table, layout, mapping);
    private readonly ReadingsLayout settings = mapping.Readings;
    private readonly ValueColumn[] values = [.. layout.ValueColumns];

    private bool IsTagged => layout.TagColumn >= 0;

    public ExportLayout Account()
    {
        var named = values.Select(NamedColumnOf).Where(column => column >= 0);
        var profiles = profiler.Profile([.. Candidates().Union(named)], includes: _ => true);
        if (profiles.Count == 0)
        {
            return layout;
        }

        var owners = new ColumnOwners(
            layout,
            TitleOf,
            [.. profiles.Where(IsFlagLike).Select(profile => profile.Column)]
        );
        profiles.ForEach(profile => CheckUnits(profile, owners));
        var flagged = layout.WithValues(value => value with { Flags = FlagsOf(value, profiles, owners) });
        AskAboutRest(flagged, profiles, owners);
        return flagged;
    }

    private Header TitleOf(int column) =>
        head.LabelsBelow(layout.Titles)
            .Prepend(layout.Titles)
            .Select(row => row[column])
            .FirstOrDefault(cell => cell.Text.Length > 0)
        ?? Header.Blank;

    private bool IsIgnored(int column) =>
        settings.IgnoredColumns?.Any(name => TitleOf(column).Is(name) || name == $"{column + 1}") == true;

    private bool IsFlagLike(ColumnProfile profile) =>
        FlagColumns.CodeOf(profile) is not null || CommonHeaders.SuggestsFlags(TitleOf(profile.Column));

    /// <summary>The column that the mapping or a header gives a value as its flags, or -1.</summary>
    private int NamedColumnOf(ValueColumn value)
    {
        if (
            value.Mapping.QualityColumn is not { } stated
            || layout.Shape == ExportShape.DayByHour && value.QualityColumn >= 0
        )
        {
            return IsIgnored(value.QualityColumn) ? -1 : value.QualityColumn;
        }

        var named = layout.Titles.Where(cell => cell.Is(stated));
        return named.Count > 0 ? named[0] : throw head.MissingColumn(layout.Titles, stated);
    }

    private IEnumerable<int> Candidates()
    {
        var times = layout.Series.SelectMany(series => new[] { series.Time.Column, series.Time.ClockColumn });
        int[] used = [layout.TagColumn, layout.ZoneColumn, .. times, .. values.Select(value => value.Column)];
        var others = Enumerable.Range(0, layout.Width).Except(used).Where(column => !IsIgnored(column));
        return others.Where(column => IsTagged ? !IsHarmless(column) : MayMatterInWideTable(column));
    }

    private bool IsHarmless(int column)
    {
        var title = TitleOf(column);

        // FactoryTalk has the milliseconds apart, and beside its Status marks the first and last rows with B and E.
        var isFactoryTalks =
            title.Key == "millitm" || (title.Key == "marker" && layout.Titles.Cells.Any(CommonHeaders.IsQuality));
        return isFactoryTalks || CommonHeaders.IsMean(title) || CommonHeaders.IsExtreme(title.Text);
    }

    // Most are other signals, and are not worth reading the file twice for.
    private bool MayMatterInWideTable(int column)
    {
        var title = TitleOf(column);
        var rows = head.Below(layout.Titles).Except(head.LabelsBelow(layout.Titles));
        var entries = rows.Select(row => row[column]).DistinctBy(cell => cell.Text).ToList();
        var couldBeCodes =
            entries.Count <= MostCodesInHead
            && !entries.Exists(cell => cell.IsNumber && cell.Bytes.Contains((byte)'.'));
        return couldBeCodes || CommonHeaders.SuggestsFlags(title) || CommonHeaders.IsUnit(title);
    }

    private void CheckUnits(ColumnProfile profile, ColumnOwners owners)
    {
        var labels = new ColumnLabels(mapping);
        var kind = CommonHeaders.IsUnit(TitleOf(profile.Column)) ? LabelKind.Unit : LabelKind.Mention;
        foreach (var entry in profile.Entries.Where(entry => entry.Number is null))
        {
            var described = IsTagged ? layout.Series[entry.Tag].Values : owners.Beside(profile.Column);
            foreach (var value in described)
            {
                if (labels.Disagreement(value.Channel, entry.Cell.Text, kind) is { } cause)
                {
                    throw head.Refusal(cause, entry.FirstLine, layout.NameOf(profile.Column));
                }
            }
        }
    }

    private List<FlagColumn> FlagsOf(ValueColumn value, List<ColumnProfile> profiles, ColumnOwners owners)
    {
        var named = NamedColumnOf(value);
        var stated = value.Mapping.QualityColumn is null ? -1 : named;
        var othersNamed = values.Select(NamedColumnOf).Where(column => column != named);

        // In a long table, a column that the mapping names for one tag serves the others too.
        var concerned = profiles
            .Where(profile =>
                profile.Column == named
                || (layout.Shape == ExportShape.Long || !othersNamed.Contains(profile.Column))
                    && (IsTagged || (stated < 0 && owners.Of(profile)?.Contains(value) == true))
            )
            .ToList();
        bool IsStated(ColumnProfile profile) =>
            values.Any(one => one.Mapping.QualityColumn is not null && NamedColumnOf(one) == profile.Column);
        var plain = concerned.FindAll(profile => IsStated(profile) || FlagColumns.CodeOf(profile) is not null);

        // Codes such as 0 and 1 are taken by their header only where no column says more plainly what is good.
        var byHeader = concerned.FindAll(profile =>
            profile.Column == named || (IsTagged && CommonHeaders.IsQuality(TitleOf(profile.Column)))
        );
        var chosen = plain.Count > 0 ? plain : byHeader;
        return chosen.ConvertAll(profile =>
            FlagColumns.Of(profile, TitleOf(profile.Column), settings, IsStated(profile), isOnlyOne: chosen.Count == 1)
        );
    }

    private void AskAboutRest(ExportLayout flagged, List<ColumnProfile> profiles, ColumnOwners owners)
    {
        var flags = flagged.ValueColumns.SelectMany(value => value.Flags).DistinctBy(one => one.Column).ToList();
        bool IsInDoubt(ColumnProfile profile) =>
            CouldBeFlags(profile) && (IsTagged || IsAboutReadings(profile, owners));
        var doubtful = profiles
            .Where(profile => flags.TrueForAll(one => one.Column != profile.Column) && IsInDoubt(profile))
            .ToList();

        // A column that varies only in rows which are flagged anyway says nothing more.
        if (doubtful.Count > 0 && flags.Count > 0 && layout.Shape != ExportShape.DayByHour)
        {
            bool IsGood(RowReader row) =>
                flags.TrueForAll(one => one.IsGood(new Header(row[one.Column].ToArray(), table.Reader)) != false);
            doubtful = profiler.Profile([.. doubtful.Select(profile => profile.Column)], IsGood).FindAll(IsInDoubt);
        }

        if (doubtful is [var first, ..])
        {
            throw head.Refusal(
                $"This column varies between {Quoted.List(first.Texts.Take(4))}. If it says which readings are good, "
                    + "name it in their channels' 'qualityColumn', and set readings.goodQuality or "
                    + "readings.lowestGoodQuality. If it does not, list it in readings.ignoredColumns.",
                first.VariesAtLine!.Value,
                layout.NameOf(first.Column)
            );
        }
    }

    // In a wide table most columns are signals of their own, so something must tie this one to the readings.
    private bool IsAboutReadings(ColumnProfile profile, ColumnOwners owners)
    {
        if (IsFlagLike(profile) && owners.Of(profile) is not [])
        {
            return true;
        }

        bool TellsOfAnalyser(ColumnProfile.Entry entry) =>
            (entry.Rows > 1 && entry.RowsWithZeroN2o == entry.Rows)
            || (entry.RowsWithN2o > 0 && QualityCodes.SpeaksOfService(entry.Cell.Text));
        return !profile.HasManyEntries
            && (owners.Named(profile.Column) is [_, ..] || profile.Entries.Any(TellsOfAnalyser));
    }

    private bool CouldBeFlags(ColumnProfile profile)
    {
        if (
            profile.VariesAtLine is null
            || profile.CopiesValue
            || profile.IsCounter
            || profile.HoldsTimes
            || CommonHeaders.IsUnit(TitleOf(profile.Column))
        )
        {
            return false;
        }

        var areCodes = profile.Entries.All(entry => entry.Number is not { } number || double.IsInteger(number));
        return profile.IsWithin100 || (areCodes && !profile.HasManyEntries);
    }
}
