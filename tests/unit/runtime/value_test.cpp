#include "graph/value.h"

#include <gmock/gmock.h>

#include <numbers>

#include "base/words.h"

namespace seamline::graph {
namespace {

Parameter of(Type type, List list = List::no) { return {"p", "", type, list, {}, "", "", {}}; }
double number(Type type, const char* text) { return parse_value(of(type), text, "").numbers.at(0); }

void expect_bad(const Parameter& parameter, const char* text, const char* words) {
  EXPECT_THAT([&] { parse_value(parameter, text, ""); },
              testing::ThrowsMessage<BadValue>(testing::HasSubstr(words)))
      << text;
}

TEST(Values, UnitsAreConverted) {
  EXPECT_EQ(number(Type::length, "12"), 12);
  EXPECT_EQ(number(Type::length, " 0.5 IN "), 12.7);
  EXPECT_EQ(number(Type::length, "1e-1m"), 100);
  EXPECT_EQ(number(Type::share, "15%"), 0.15);
  EXPECT_EQ(number(Type::share, "0.15"), 0.15);
  EXPECT_DOUBLE_EQ(number(Type::angle, "-90°"), -std::numbers::pi / 2);
  EXPECT_EQ(number(Type::angle, "2rad"), 2);
  EXPECT_EQ(number(Type::boolean, "Yes"), 1);
}

TEST(Values, TheWholeTextMustMakeSense) {
  expect_bad(of(Type::number), "1.5mm", "is not a number");
  expect_bad(of(Type::number), "nan", "is not a number");
  EXPECT_EQ(parse_value(of(Type::number), "1,5", "").numbers.at(0), 1.5);
  EXPECT_EQ(parse_value(of(Type::length), "0,125cm", "").numbers.at(0), 1.25);
  expect_bad(of(Type::length), "1,500mm",
             "ambiguous: the comma may mark decimals or thousands; write 1.500mm or 1500mm");
  expect_bad(of(Type::number), "1.000,5", "is not a number");
  expect_bad(of(Type::length), "3furlongs", "the units are mm, cm");
  expect_bad(of(Type::length), "1e308ft", "too large");
  expect_bad(of(Type::integer), "1.000", "whole number");
  expect_bad(of(Type::integer), "99999999999999999999", "too large");
  expect_bad(of(Type::share), "15", "did you mean '15%'");
  expect_bad(of(Type::boolean), "maybe", "neither true nor false");
}

TEST(Values, RangesHaveUnitsToo) {
  Parameter p = of(Type::length);
  p.minimum = "1cm";
  p.maximum = "1in";
  EXPECT_EQ(parse_value(p, "25.4", "").numbers[0], 25.4);
  expect_bad(p, "9mm", "below the minimum of 1cm");
  expect_bad(p, "3cm", "above the maximum of 1in");
}

TEST(Values, ListsAndPairs) {
  EXPECT_THAT(parse_value(of(Type::integer, List::values), "1,2, 3\n4", "").numbers,
              testing::ElementsAre(1, 2, 3, 4));
  const Value pairs = parse_value(of(Type::length, List::pairs), "7:1cm, 3:2", "");
  EXPECT_THAT(pairs.keys, testing::ElementsAre(7, 3));
  EXPECT_THAT(pairs.numbers, testing::ElementsAre(10, 2));
  expect_bad(of(Type::number, List::values), "1,5 2", "write decimals with a point");
  expect_bad(of(Type::number, List::pairs), "1:2 3", "KEY:VALUE");
  expect_bad(of(Type::number, List::pairs), "1:2 1:3", "1 is given twice");
}

TEST(Values, OutputsStayInTheirFolder) {
  EXPECT_EQ(parse_value(of(Type::output), "a/./b/../c.obj", "x").text, "a/c.obj");
  for (const char* path : {"../a", "/tmp/a", "a/../../b"})
    expect_bad(of(Type::output), path, "outside the output folder");
  expect_bad(of(Type::output), "a/", "names no file");
  EXPECT_TRUE(output_matches("sheet-*.svg", "sheet-01.svg"));
  EXPECT_FALSE(output_matches("sheet-*.svg", "sheet-a/b.svg"));
}

TEST(Words, SuggestOnlyWhatIsClose) {
  const std::vector<std::string> known{"length-weight", "steps", "shape"};
  EXPECT_EQ(did_you_mean("lenght_weight", known), "; did you mean 'length-weight'?");
  EXPECT_EQ(did_you_mean("SHAPE", known), "; did you mean 'shape'?");
  EXPECT_EQ(did_you_mean("colour", known), "");
}

}  // namespace
}  // namespace seamline::graph
