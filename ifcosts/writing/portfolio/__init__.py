"""The portfolio of a batch: a workbook to read, and a CSV file for other programs."""

from collections.abc import Mapping, Sequence

from ifcosts.review.portfolio import Row
from ifcosts.review.portfolio.groups import groups_of
from ifcosts.writing.book import Book
from ifcosts.writing.portfolio.files import write_files_sheet, write_findings, write_questions
from ifcosts.writing.portfolio.flat import is_portfolio_csv, portfolio_csv
from ifcosts.writing.portfolio.peers import write_outliers, write_uniform_wacc
from ifcosts.writing.portfolio.ranking import write_ranking
from ifcosts.writing.portfolio.summary import write_summary

__all__ = ["CSV_NAME", "WORKBOOK_NAME", "is_portfolio_csv", "portfolio_csv", "portfolio_workbook"]

CSV_NAME, WORKBOOK_NAME = "portfolio.csv", "portfolio.xlsx"


def portfolio_workbook(rows: Sequence[Row], remarks: Mapping[str, str]) -> bytes:
    """`remarks` are on files that have no row."""
    book = Book("Portfolio")
    write_summary(book, rows, remarks)
    write_files_sheet(book, rows)
    if groups := groups_of(rows):
        write_questions(book, groups)
    write_ranking(book, rows)
    write_findings(book, rows)
    write_outliers(book, rows)
    write_uniform_wacc(book, rows)
    return book.to_bytes()
