"""Headers in the languages of `words/`."""
# ruff: noqa: RUF001

import re
import tomllib
from importlib.resources import files

import pytest
from tables import CLEAN, TIMES, names, read, reading, times

BODY = "27,{0},200,3,4,1,50\n52,{0},350,5,6,2,60\n"
# Order number, customer, quantity, two machines, the first one's setup and the due date.
HEADERS = {
    "gbk": "订单编号,客户名称,订单数量,裁剪,缝纫,裁剪准备时间,交货日期",
    "big5": "工單號,客戶,數量,裁切,組裝,裁切準備時間,交期",
    "cp932": "注文番号,得意先名,受注数,切断,溶接,切断段取り時間,納期",
    "cp949": "주문번호,고객명,주문수량,절단,용접,절단 준비시간,납기일자",
    "cp1256": "رقم الطلب,اسم العميل,الكمية,القص,اللحام,وقت إعداد القص,تاريخ التسليم",
    "cp874": "เลขที่ใบสั่งผลิต,ชื่อลูกค้า,จำนวนสินค้า,ตัด,เชื่อม,เวลาตั้งเครื่องตัด,กำหนดส่ง",
    "cp1251": "Номер заказа,Клиент,Кол-во,Резка,Сварка,Наладка Резка,Срок",
    "cp1254": "Sipariş No,Müşteri,Sipariş Miktarı,Kesim,Kaynak,Kesim hazırlık süresi,Teslim Tarihi",
    "utf-8": "ऑर्डर संख्या,ग्राहक,मात्रा,कटाई,सिलाई,कटाई सेटअप,नियत तिथि",
    "utf-16": "Mã đơn hàng,Khách hàng,Số lượng,Cắt,Hàn,Thời gian chuẩn bị Cắt,Hạn giao",
    "ascii": "No Pesanan,Pelanggan,Jumlah Barang,Potong,Jahit,Waktu setup Potong,Batas waktu",
    "cp1252": "Auftrag,Kunde,Liefermenge,Sägen,Fräsen,Rüstzeit Sägen,Liefertermin",
}  # fmt: skip


@pytest.mark.parametrize("encoding", HEADERS)
def test_a_table_in_its_own_language_and_code_page(encoding):
    header = HEADERS[encoding].split(",")
    problem = read(f"{HEADERS[encoding]}\n{BODY.format(header[1])}".encode(encoding))
    assert names(problem.machines) == header[3:5]
    assert problem.jobs == read("job,A setup,A,B,due\n27,1,3,4,50\n52,2,5,6,60\n").jobs


@pytest.mark.parametrize(
    "machines",
    ["冲床1号,分切,测量", "Filling jam,MA,Size press", "절단,수량검사,포장", "Cắt,May,Sơn"],
)
def test_machines_whose_names_hold_such_words(machines):
    problem = read(CLEAN.replace("Saw,Drill,Paint", machines))
    assert (names(problem.machines), times(problem)) == (machines.split(","), TIMES)


def test_a_word_for_time_is_no_unit():
    assert times(read("작업,절단 시간,용접(분)\nA,3,4\n")) == [(3, 4)]
    assert read("ジョブ,切断(時間)\nA,3\n").unit == "hours"


def test_in_an_unknown_language_the_number_before_repeated_text_names_the_job():
    problem, _ = reading("Tilaus,Asiakas,Saha\n27,Koivu,4\n8,Mänty,5\n44,Koivu,6\n")
    assert (names(problem.jobs), times(problem)) == (["27", "8", "44"], [(4,), (5,), (6,)])


def test_every_language_uses_the_keys_that_english_explains():
    folder = files("flowshop.files.tables") / "words"
    languages = {file.name: tomllib.loads(file.read_text("utf-8")) for file in folder.iterdir()}
    for name, language in languages.items():
        assert language.keys() <= {*languages["en.toml"], "compound_ending"}, name
        assert not any(re.search(r"(^|,)\s*(,|$)", entry) for entry in language.values()), name
