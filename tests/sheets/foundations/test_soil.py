import pytest

from calcpkg.errors import InputError
from tests.sheet_support import assert_limit, near, runner
from tests.support import run, value

# The footing weighs 10 x 8 x 2 x 0.15 = 24 kip.
soil = runner("foundation/soil", "P = 176 kip; L_x = 10 ft; L_y = 8 ft; h = 2 ft; q_a = 20 ksf; mu = 0.4")


def test_within_the_kern_the_whole_base_bears():
    # N = 200; M = 80 + 10 x 2 and 40: 2.5 x (1 +- 0.3 +- 0.15)
    done = soil("M_y = 80 kip-ft; V_x = 10 kip; M_x = -40 kip-ft")
    assert [done("q_max", "ksf"), done("q_min", "ksf"), done["contact"]] == near([3.625, 1.375, 1])
    assert not done.failed | done.warned


def test_beyond_the_kern_a_corner_takes_the_load():
    # e = 3 and 2.5 ft, so a = 2 and b = 1.5: 3 x 200 / (8 x 3), on 24 of 80 ft^2
    done = soil("M_y = -600 kip-ft; M_x = 500 kip-ft")
    assert [done("q_max", "ksf"), done("q_min", "ksf"), done["contact"]] == near([25, 0, 0.3])


@pytest.mark.parametrize(
    ("check", "passing", "failing"),
    [
        ("bearing", "q_a = 2.51 ksf", "q_a = 2.49 ksf"),
        ("bearing", "q_a = 2 ksf; q_0 = 0.51 ksf", "q_a = 2 ksf; q_0 = 0.51 ksf; q_s = 20 psf"),
        ("bearing", "q_a = 2 ksf; q_at = 2.6 ksf; transient = true", "q_a = 2 ksf; q_at = 2.6 ksf"),
        ("overturning_x", "M_y = -666 kip-ft", "M_y = -667 kip-ft"),  # 200 x 5 / 1.5
        ("overturning_x", "M_y = 951 kip-ft; f_D = 0.6", "M_y = 953 kip-ft; f_D = 0.6"),  # (176 + 14.4) x 5
        ("overturning_x", "M_y = 431 kip-ft; x_p = 2 ft", "M_y = 433 kip-ft; x_p = 2 ft"),  # (176 x 3 + 120) / 1.5
        ("overturning_y", "V_y = 199 kip; FS = 2", "V_y = 201 kip; FS = 2"),  # 200 x 4 / 2 / 2
        ("overturning_x", "P = -9.9 kip; x_p = 3 ft", "P = -10.1 kip; x_p = 3 ft"),  # 120 / 1.5 / 8
        ("uplift", "P = -15.9 kip", "P = -16.1 kip"),  # 24 / 1.5
        ("sliding", "V_x = 31.9 kip; V_y = -42.6 kip", "V_x = 32.1 kip; V_y = -42.7 kip"),  # 80 / 1.5 = 53.33
        ("sliding", "V_x = 59 kip; R_px = 10 kip", "V_x = 59 kip; R_py = 10 kip"),
        ("sliding", "T = 170 kip-ft", "T = -171 kip-ft"),  # 53.33 x sqrt(164) / 4 = 170.75
    ],
)
def test_each_check_from_both_sides(check, passing, failing):
    assert_limit(soil, check, passing, failing)


def test_a_resultant_outside_the_base_fails_whatever_the_factor():
    assert soil("M_y = 1001 kip-ft; FS = 1").failed == {"overturning_x", "bearing"}


def test_a_shear_needs_a_coefficient_of_friction():
    with pytest.raises(InputError, match="needs mu"):
        soil("V_x = 1 kip; mu =")


def test_a_schedule_gives_each_footing_what_it_gets_alone():
    results = run(
        '```calc\nrows = table(mark=["A", "A", "B", "B"], P=[176, 100, 176, 50] * 1 kip,'
        " M_y=[0, 10, 600, 0] * 1 kip-ft)\n```\n"
        "```calc s use foundation/soil for rows by mark\nL_x = 10 ft\nL_y = 8 ft\nh = 2 ft\nq_a = 10 ksf\n```\n",
        None,
        '[codes]\naci = "ACI 318-19"',
    )
    assert value(results, "s.W", "kip") == near([24, 24])
    # 200 / 80, and 2 x 200 / (3 x 8 x 2)
    assert [results.checks[f"s[{mark}].bearing"].ratio for mark in "AB"] == near([0.25, 0.83333])
